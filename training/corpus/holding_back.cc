#include "training/corpus/holding_back.h"

#include <algorithm>

#include "base/archive.h"
#include "base/text_reader.h"
#include "training/corpus/speaker_groups.h"

namespace lexivox {
namespace {

size_t CountToHoldBack(size_t size, size_t least_clips, const Job& job) {
  const size_t count = job.num_held_back.value_or(
      size < least_clips ? 0 : std::clamp<size_t>(size / 20, 1, 100));
  if (count >= size)
    Fail("only {} can be used; make --hold-back less than that",
         Counted(size, "recording"));
  return count;
}

template <class IsHeld>
void MoveAside(const IsHeld& is_held, CheckedCorpus* corpus) {
  std::vector<Clip> all = std::exchange(corpus->clips, {});
  for (size_t i = 0; i < all.size(); ++i)
    (is_held(i) ? corpus->held_back : corpus->clips)
        .push_back(std::move(all[i]));
}

// The clips of each, in an order that owes nothing to the corpus's.
std::vector<std::vector<size_t>> NamedSpeakers(const std::vector<Clip>& clips) {
  const auto speaker_of = [](const Clip& clip) -> std::string_view {
    return clip.entry.speaker;
  };
  std::vector<std::vector<size_t>> speakers;
  for (std::vector<size_t>& own : GroupBySpeaker(clips, speaker_of)) {
    if (!speaker_of(clips[own[0]]).empty()) speakers.push_back(std::move(own));
  }
  std::sort(speakers.begin(), speakers.end(),
            [&](const auto& a, const auto& b) {
              return HashBytes(speaker_of(clips[a[0]])) <
                     HashBytes(speaker_of(clips[b[0]]));
            });
  return speakers;
}

}  // namespace

void HoldBackRecordings(size_t least_clips, const Job& job,
                        CheckedCorpus* corpus) {
  const size_t size = corpus->clips.size();
  const size_t count = CountToHoldBack(size, least_clips, job);
  MoveAside(
      [&](size_t i) { return (i * count + size / 2) % size + count >= size; },
      corpus);
}

void HoldBackSpeakers(const Job& job, CheckedCorpus* corpus) {
  constexpr size_t kLeastSpeakers = 5;
  const size_t size = corpus->clips.size();
  const size_t count = CountToHoldBack(size, kLeastToHoldBack, job);
  const size_t most = job.num_held_back ? count : size / kLeastSpeakers;
  const std::vector<std::vector<size_t>> speakers =
      NamedSpeakers(corpus->clips);
  std::vector<bool> is_held(size);
  size_t num_clips = 0;
  size_t num_speakers = 0;
  // Several small ones say more about new voices than a large one, and cost
  // less.
  for (size_t largest = std::max<size_t>(count / 4, 1);
       speakers.size() >= kLeastSpeakers && largest < 2 * most; largest *= 2) {
    for (const std::vector<size_t>& own : speakers) {
      if (num_clips >= count || is_held[own[0]] || own.size() > largest ||
          num_clips + own.size() > most ||
          3 * (num_speakers + 1) > speakers.size())
        continue;
      for (const size_t clip : own) is_held[clip] = true;
      num_clips += own.size();
      ++num_speakers;
    }
  }
  if (num_speakers == 0 || 4 * num_clips < count)
    return HoldBackRecordings(kLeastToHoldBack, job, corpus);
  corpus->num_speakers_held_back = num_speakers;
  MoveAside([&](size_t i) { return is_held[i]; }, corpus);
}

}  // namespace lexivox
