#include "decoder/search/phone_alignment.h"

#include <algorithm>

#include "decoder/search/spelling.h"

namespace lexivox {
namespace {

// A word's HMMs end to end. The state past the last one is the exit.
struct WordChain {
  struct Step {
    size_t from;
    size_t to;
    float cost;
  };

  void AddPhone(const HmmSet& hmms, HmmId hmm, size_t phone_index) {
    const size_t first = senones.size();
    for (const HmmStateId state : hmms.states[hmm]) {
      const size_t here = senones.size();
      steps.push_back({here, here, hmms.emissions[state].loop.value()});
      for (const HmmTransition& transition : hmms.transitions[state])
        steps.push_back({here, first + transition.to, transition.cost});
      senones.push_back(hmms.emissions[state].senone);
      phone_indices.push_back(phone_index);
    }
  }

  // The blanks after a label count as a part of it.
  void AddLabels(Span<PhoneId> labels, PhoneId blank) {
    for (size_t i = 0; i < labels.size(); ++i) {
      const size_t here = senones.size();
      steps.insert(steps.end(), {{here, here, 0},
                                 {here, here + 1, 0},
                                 {here + 1, here + 1, 0},
                                 {here + 1, here + 2, 0}});
      if (i + 1 == labels.size() || labels[i + 1] != labels[i])
        steps.push_back({here, here + 2, 0});
      senones.insert(senones.end(), {static_cast<SenoneId>(labels[i]),
                                     static_cast<SenoneId>(blank)});
      phone_indices.insert(phone_indices.end(), 2, i);
    }
  }

  std::vector<SenoneId> senones;
  std::vector<uint16_t> phone_indices;
  std::vector<Step> steps;
};

WordChain ChainOfLabels(const Hearing& hearing, Span<PhoneId> labels,
                        const Segment& word) {
  WordChain chain;
  if (labels.back() != kAnyLabels) {
    chain.AddLabels(labels, hearing.topology.silence);
  } else {
    chain.AddLabels(
        BestSpellings(hearing, word.start_frame, word.end_frame, 1, 0)[0]
            .labels,
        hearing.topology.silence);
  }
  return chain;
}

WordChain ChainOf(const Topology& topology, const Lexicon& lexicon,
                  Span<Segment> words, size_t index, Label label) {
  const Segment& word = words[index];
  const bool follows_word =
      index > 0 && words[index - 1].end_frame == word.start_frame;
  const bool precedes_word = index + 1 < words.size() &&
                             words[index + 1].start_frame == word.end_frame;
  std::vector<PhoneId> phones = {
      follows_word ? lexicon.phones[words[index - 1].label].back()
                   : topology.silence};
  phones.insert(phones.end(), lexicon.phones[label].begin(),
                lexicon.phones[label].end());
  phones.push_back(precedes_word
                       ? lexicon.phones[words[index + 1].label].front()
                       : topology.silence);
  WordChain chain;
  for (size_t i = 0; i + 2 < phones.size(); ++i)
    chain.AddPhone(topology.hmms,
                   topology.tying.Hmm({phones[i], phones[i + 1], phones[i + 2],
                                       PositionInWord(i, phones.size() - 2)}),
                   i);
  return chain;
}

AlignedWord Viterbi(const Hearing& hearing, WordPath path, size_t index,
                    Label label) {
  const WordChain chain =
      hearing.topology.is_ctc()
          ? ChainOfLabels(hearing, path.lexicon.phones[label],
                          path.words[index])
          : ChainOf(hearing.topology, path.lexicon, path.words, index, label);
  const Eigen::MatrixXf scores =
      hearing.CostsOf(chain.senones, path.words[index].start_frame,
                      path.words[index].end_frame);
  const size_t exit = chain.senones.size();
  const size_t num_frames = scores.cols();
  std::vector<uint16_t> sources(num_frames * (exit + 1));
  std::vector<float> costs(exit + 1, kInfiniteCost);
  std::vector<float> next_costs;
  costs[0] = 0;
  for (size_t frame = 0; frame < num_frames; ++frame) {
    next_costs.assign(exit + 1, kInfiniteCost);
    for (const WordChain::Step& step : chain.steps) {
      const float cost = costs[step.from] +
                         scores(static_cast<Eigen::Index>(step.from),
                                static_cast<Eigen::Index>(frame)) +
                         step.cost;
      if (cost >= next_costs[step.to]) continue;
      next_costs[step.to] = cost;
      sources[frame * (exit + 1) + step.to] = step.from;
    }
    costs.swap(next_costs);
  }
  if (costs[exit] == kInfiniteCost) return {label, kInfiniteCost, {}};
  std::vector<AlignedFrame> frames(num_frames);
  for (size_t frame = num_frames, state = exit; frame-- > 0;) {
    state = sources[frame * (exit + 1) + state];
    frames[frame] = {chain.phone_indices[state], chain.senones[state],
                     scores(static_cast<Eigen::Index>(state),
                            static_cast<Eigen::Index>(frame))};
  }
  return {label, costs[exit], std::move(frames)};
}

}  // namespace

AlignedWord AlignWord(const Hearing& hearing, WordPath path, size_t index) {
  return Viterbi(hearing, path, index, path.words[index].label);
}

AlignedWord AlignBestVariant(const Hearing& hearing, WordPath path,
                             size_t index) {
  const WordId word = path.lexicon.word_of[path.words[index].label];
  AlignedWord best = AlignWord(hearing, path, index);
  if (path.lexicon.words[word] == kUnknownWord ||
      path.lexicon.words[word] == kSpelledWord)
    return best;
  for (const Label label : path.lexicon.labels[word]) {
    if (label == path.words[index].label) continue;
    if (AlignedWord other = Viterbi(hearing, path, index, label);
        other.cost < best.cost)
      best = std::move(other);
  }
  return best;
}

SpokenFrames AlignWords(const Hearing& hearing, const Lexicon& lexicon,
                        bool chooses_variants, std::vector<Segment>* words) {
  const auto align = chooses_variants ? AlignBestVariant : AlignWord;
  SpokenFrames spoken;
  for (size_t index = 0; index < words->size(); ++index) {
    const AlignedWord aligned = align(hearing, {lexicon, *words}, index);
    (*words)[index].label = aligned.label;
    Eigen::Index frame = (*words)[index].start_frame;
    for (const AlignedFrame& state : aligned.frames) {
      if (!hearing.IsBlank(frame)) {
        spoken.frames.push_back(frame);
        spoken.senones.push_back(state.senone);
      }
      ++frame;
    }
  }
  return spoken;
}

Eigen::VectorXf CountPhoneFrames(const Topology& topology, WordPath path) {
  Eigen::VectorXf frames = Eigen::VectorXf::Zero(
      static_cast<Eigen::Index>(topology.phone_names.size()));
  for (const Segment& word : path.words) {
    const Span<PhoneId> phones = path.lexicon.phones[word.label];
    for (const PhoneId phone : phones)
      frames[phone] += static_cast<float>(word.num_frames()) /
                       static_cast<float>(phones.size());
  }
  return frames;
}

}  // namespace lexivox
