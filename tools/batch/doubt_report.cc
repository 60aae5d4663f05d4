#include "tools/batch/doubt_report.h"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/text_reader.h"

namespace lexivox {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Doubt, status, share, num_words,
                                   num_unspoken, other_seconds, worst_seconds,
                                   remark, guessed_words, unpronounceable_words)

namespace {

constexpr const char* kDoubtMagic = "lexivox-doubt 1\n";
// In nats a frame: most right words are below the first, and most wrong ones
// above the second.
constexpr double kSureMisfit = 2.5;
constexpr double kWrongMisfit = 7;
constexpr double kWordsInSecond = 3;

// Neither a new cell nor, to a spreadsheet, a formula.
std::string Cell(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char byte) { return byte < ' '; },
      ' ');
  return text.find_first_of("=+-@\"") == 0 ? "'" + text : text;
}

std::string WordTable(const std::vector<Doubt>& doubts, const char* title,
                      std::vector<std::string> Doubt::*words) {
  std::map<std::string, std::vector<const Doubt*>> places;
  for (const Doubt& doubt : doubts) {
    for (const std::string& word : doubt.*words) places[word].push_back(&doubt);
  }
  if (places.empty()) return "";
  std::string table = fmt::format("\n{}\trecordings\tsuch as\n", title);
  for (const auto& [word, found] : places)
    table += fmt::format("{}\t{}\t{}\n", Cell(word), found.size(),
                         Cell(found[0]->recording));
  return table;
}

}  // namespace

Doubt RateAlignment(const Script& script, const Alignment& alignment) {
  Doubt doubt;
  doubt.status = Doubt::Status::kAligned;
  double total = 0;
  double worst = 0;
  const auto add = [&](double num_words, double seconds, std::string remark) {
    total += num_words;
    if (num_words <= worst) return;
    worst = num_words;
    doubt.worst_seconds = seconds;
    doubt.remark = std::move(remark);
  };
  size_t token = 0;
  for (const Result& result : ToResults(script, alignment)) {
    const size_t first = std::exchange(token, token + result.words.size());
    if (result.match == Match::kNotInText) {
      const double seconds = result.end_seconds - result.start_seconds;
      doubt.other_seconds += seconds;
      add(kWordsInSecond * seconds, result.start_seconds, "not in text");
    } else if (result.match == Match::kSpoken) {
      doubt.num_words += result.words.size();
      for (size_t i = first; i < token; ++i) {
        const Alignment::Token& spoken = alignment.tokens[i];
        add(std::clamp(
                (spoken.misfit - kSureMisfit) / (kWrongMisfit - kSureMisfit),
                0.0, 1.0),
            spoken.word.start_seconds,
            "fits badly: " + Quote(spoken.word.text));
      }
    } else if (!script.places[first].is_aside) {
      doubt.num_words += result.words.size();
      doubt.num_unspoken += result.words.size();
      add(static_cast<double>(result.words.size()), result.start_seconds,
          "not spoken: " + Quote(result.text));
    }
  }
  if (total > 0)
    doubt.share = total / (static_cast<double>(doubt.num_words) +
                           kWordsInSecond * doubt.other_seconds);
  doubt.guessed_words = alignment.guessed_words;
  doubt.unpronounceable_words = alignment.unpronounceable_words;
  return doubt;
}

std::string DoubtsToBytes(const std::vector<Doubt>& doubts) {
  std::string bytes = kDoubtMagic;
  for (const Doubt& doubt : doubts)
    bytes += nlohmann::json(doubt).dump(
                 -1, ' ', false, nlohmann::json::error_handler_t::replace) +
             "\n";
  return bytes;
}

std::vector<Doubt> ParseDoubts(const std::string& bytes) {
  if (!StartsWith(bytes, kDoubtMagic)) return {};
  const std::vector<std::string_view> lines = SplitAt(Trim(bytes), '\n');
  std::vector<Doubt> doubts;
  try {
    for (size_t i = 1; i < lines.size(); ++i)
      doubts.push_back(nlohmann::json::parse(lines[i]).get<Doubt>());
  } catch (const nlohmann::json::exception&) {
    return {};
  }
  return doubts;
}

std::string DoubtReport(std::vector<Doubt> doubts) {
  const auto rank = [](const Doubt& doubt) {
    return doubt.status == Doubt::Status::kAligned
               ? doubt.share
               : (doubt.status == Doubt::Status::kFailed ? 2 : -1);
  };
  std::stable_sort(
      doubts.begin(), doubts.end(),
      [&](const Doubt& a, const Doubt& b) { return rank(a) > rank(b); });
  std::string table =
      "doubt\trecording\twords\tnot spoken\tseconds not in text\tlook "
      "at\tremark\n";
  for (const Doubt& doubt : doubts) {
    table +=
        doubt.status == Doubt::Status::kAligned
            ? fmt::format("{:.3f}\t{}\t{}\t{}\t{:.2f}\t{:.2f}\t", doubt.share,
                          Cell(doubt.recording), doubt.num_words,
                          doubt.num_unspoken, doubt.other_seconds,
                          doubt.worst_seconds)
            : fmt::format(
                  "{}\t{}\t\t\t\t\t",
                  doubt.status == Doubt::Status::kFailed ? "failed" : "unrated",
                  Cell(doubt.recording));
    table += Cell(doubt.remark) + "\n";
  }
  return table + WordTable(doubts, "guessed word", &Doubt::guessed_words) +
         WordTable(doubts, "word without pronunciation",
                   &Doubt::unpronounceable_words);
}

}  // namespace lexivox
