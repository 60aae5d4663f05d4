#include "tools/formats/alignment_output.h"

#include <algorithm>
#include <map>

#include "decoder/stream/result_words.h"
#include "tools/formats/retimed_subtitles.h"
#include "tools/formats/text_grid.h"

namespace lexivox {
namespace {

// So few unspoken words go with the rest of their sentence or cue.
constexpr size_t kMostClingingWords = 6;
constexpr double kMostSecondsOfWord = 1;

bool StartsGroup(const Script& script, size_t token) {
  if (token == 0 || token == script.places.size()) return true;
  const Script::Place& place = script.places[token];
  const Script::Place& before = script.places[token - 1];
  if (script.subtitles) return place.cue != before.cue;
  return place.line_number != before.line_number ||
         (place.starts_sentence && !before.is_aside);
}

void Spread(Word* first, Word* end, double start_seconds, double end_seconds) {
  const double each = (end_seconds - start_seconds) /
                      static_cast<double>(std::max<ptrdiff_t>(end - first, 1));
  for (Word* word = first; word != end; ++word) {
    word->start_seconds = start_seconds;
    word->end_seconds = start_seconds += each;
  }
}

// For the unspoken tokens from `first` up to `end`.
void GuessTimes(const Script& script, const Alignment& alignment, size_t first,
                size_t end, double duration_seconds, std::vector<Word>* words) {
  Word* const all = words->data();
  const double most = kMostSecondsOfWord * static_cast<double>(end - first);
  const double until =
      end == words->size() ? duration_seconds : all[end].start_seconds;
  // Speech in their place is likely to be these words, said otherwise.
  for (const Alignment::OtherSpeech& other : alignment.other_speech) {
    if (other.num_tokens_before == first &&
        other.end_seconds - other.start_seconds <= 2 * most)
      return Spread(all + first, all + end, other.start_seconds,
                    other.end_seconds);
  }
  size_t head_end = first;
  while (head_end < end && !StartsGroup(script, head_end)) ++head_end;
  size_t tail = end;
  while (tail > head_end && !StartsGroup(script, tail)) --tail;
  if (head_end - first > kMostClingingWords) head_end = first;
  if (end - tail > kMostClingingWords) tail = end;
  if (first > 0 && head_end < tail)
    MakeRoomBefore(until, all[first - 1].start_seconds,
                   &all[first - 1].end_seconds);
  const double from = first == 0 ? 0 : all[first - 1].end_seconds;
  Spread(all + first, all + head_end, from, from);
  Spread(all + head_end, all + tail,
         first == 0 ? std::max(from, until - most) : from,
         first == 0 ? until : std::clamp(until, from, from + most));
  Spread(all + tail, all + end, until, until);
}

// An unspoken word keeps its place between its neighbours.
std::vector<Word> AllWordsWithTimes(const Script& script,
                                    const Alignment& alignment,
                                    double duration_seconds) {
  std::vector<Word> words;
  for (const Alignment::Token& token : alignment.tokens)
    words.push_back(token.word);
  for (size_t first = 0, end = 0; first < words.size(); first = ++end) {
    while (end < words.size() && !alignment.tokens[end].is_spoken) ++end;
    if (end > first)
      GuessTimes(script, alignment, first, end, duration_seconds, &words);
  }
  return words;
}

// A result for each sentence, or part of one between pauses.
std::vector<Result> Sentences(const Script& script, std::vector<Word> words) {
  std::vector<Result> results;
  for (size_t i = 0; i < words.size(); ++i) {
    if (StartsGroup(script, i) ||
        words[i].start_seconds - results.back().end_seconds >= kPauseSeconds)
      results.emplace_back();
    AppendWord(std::move(words[i]), &results.back());
  }
  return results;
}

bool IsSubtitles(const OutputFormat& format) {
  return format.name == "srt" || format.name == "vtt";
}

// Those that the format can show.
std::vector<Result> ResultsFor(const Script& script, const Alignment& alignment,
                               const OutputFormat& format,
                               double duration_seconds) {
  if (IsSubtitles(format))
    return Sentences(script,
                     AllWordsWithTimes(script, alignment, duration_seconds));
  std::vector<Result> results;
  for (Result& result : ToResults(script, alignment)) {
    if (result.match == Match::kSpoken || format.name == "jsonl")
      results.push_back(std::move(result));
  }
  return results;
}

}  // namespace

std::string FormatAlignment(const Script& script, const Alignment& alignment,
                            const OutputFormat& format, const std::string& id,
                            double duration_seconds) {
  if (script.subtitles && IsSubtitles(format))
    return RetimeSubtitles(
        script, AllWordsWithTimes(script, alignment, duration_seconds),
        format.name == "vtt");
  const std::unique_ptr<Formatter> formatter = format.make({id});
  std::string text = formatter->Begin();
  for (const Result& result :
       ResultsFor(script, alignment, format, duration_seconds))
    text += formatter->Add(result, 0);
  return text + formatter->End(duration_seconds);
}

void PlaceResults(const Script& script, const Alignment& alignment,
                  const OutputFormat& format, AlignedSegment* segment) {
  const auto move = [&](auto& timed) {
    for (double* seconds : {&timed.start_seconds, &timed.end_seconds})
      *seconds =
          std::min(*seconds + segment->start_seconds, segment->end_seconds);
  };
  segment->results = ResultsFor(script, alignment, format,
                                segment->end_seconds - segment->start_seconds);
  for (Result& result : segment->results) {
    move(result);
    for (Word& word : result.words) {
      move(word);
      std::for_each(word.phones.begin(), word.phones.end(), move);
    }
  }
}

std::string FormatSegments(const std::vector<AlignedSegment>& segments,
                           const OutputFormat& format, const std::string& id,
                           double duration_seconds) {
  if (format.name == "textgrid")
    return TextGridOfSegments(segments, duration_seconds);
  std::multimap<double, std::pair<const Result*, const AlignedSegment*>>
      by_start;
  for (const AlignedSegment& segment : segments) {
    for (const Result& result : segment.results)
      by_start.emplace(result.start_seconds, std::pair(&result, &segment));
  }
  const std::unique_ptr<Formatter> formatter = format.make({id});
  std::string text = formatter->Begin();
  for (const auto& [start, each] : by_start) {
    formatter->SetSpeaker(each.second->speaker);
    text += formatter->Add(*each.first, 0);
  }
  return text + formatter->End(duration_seconds);
}

}  // namespace lexivox
