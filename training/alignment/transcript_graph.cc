#include "training/alignment/transcript_graph.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace lexivox {
namespace {

// A phone of the transcript, before its contexts are told apart.
struct PhoneSlot {
  PhoneId phone;
  WordPosition position;
  int32_t word;
  uint32_t variant;
  std::vector<size_t> previous;
  bool is_final = false;
};

// Slot 0 is the start, and counts as silence.
std::vector<PhoneSlot> SlotsOf(Span<WordId> words,
                               const TrainingLexicon& lexicon) {
  std::vector<PhoneSlot> slots;
  std::vector<size_t> ends;
  const auto add_pause = [&] {
    // A pause may follow itself, as it may in decoding.
    if (!slots.empty()) ends.push_back(slots.size());
    slots.push_back({lexicon.silence(), WordPosition::kSingle,
                     TranscriptGraph::kNoWord, 0, ends});
  };
  add_pause();
  ends = {0};
  for (size_t word = 0; word < words.size(); ++word) {
    add_pause();
    std::vector<size_t> word_ends;
    for (const Pronunciation& pronunciation :
         lexicon.Pronunciations(words[word])) {
      const std::vector<PhoneId>& phones = pronunciation.phones;
      for (size_t i = 0; i < phones.size(); ++i)
        slots.push_back(
            {phones[i], PositionInWord(i, phones.size()),
             i == 0 ? static_cast<int32_t>(word) : TranscriptGraph::kNoWord,
             static_cast<uint32_t>(word_ends.size()),
             i == 0 ? ends : std::vector{slots.size() - 1}});
      word_ends.push_back(slots.size() - 1);
    }
    ends = word_ends;
  }
  add_pause();
  for (const size_t end : ends) slots[end].is_final = true;
  return slots;
}

// A slot's HMM between two phones.
struct PhoneInContext {
  Triphone triphone;
  uint32_t first_node;
  uint32_t last_node;
};

}  // namespace

TranscriptGraph::TranscriptGraph(Span<WordId> words,
                                 const TrainingLexicon& lexicon,
                                 const NativeModel& model)
    : nodes_(1) {
  const PhoneId silence = lexicon.silence();
  const std::vector<PhoneSlot> slots = SlotsOf(words, lexicon);
  const auto context_of = [&](size_t slot) {
    return lexicon.IsFiller(slots[slot].phone) ? silence : slots[slot].phone;
  };
  std::vector<std::set<PhoneId>> rights(slots.size());
  for (size_t i = 0; i < slots.size(); ++i) {
    if (slots[i].is_final) rights[i].insert(silence);
    for (const size_t before : slots[i].previous)
      rights[before].insert(context_of(i));
  }
  const auto is_filler = [&](size_t slot) {
    return context_of(slot) == silence;
  };

  std::vector<std::vector<PhoneInContext>> hmms(slots.size());
  hmms[0] = {{FillerState(silence, silence, 0).triphone, 0, 0}};
  for (size_t i = 1; i < slots.size(); ++i) {
    const PhoneSlot& slot = slots[i];
    std::set<std::pair<PhoneId, PhoneId>> sides;
    for (const size_t before : slot.previous) {
      for (const PhoneId right : rights[i])
        sides.insert(is_filler(i) ? std::pair(silence, silence)
                                  : std::pair(context_of(before), right));
    }
    for (const auto& [left, right] : sides) {
      const Triphone triphone{
          left, slot.phone, right,
          is_filler(i) ? WordPosition::kSingle : slot.position};
      const auto first = static_cast<uint32_t>(nodes_.size());
      hmms[i].push_back({triphone, first, first + kStatesInPhone - 1});
      for (uint32_t state = 0; state < kStatesInPhone; ++state)
        nodes_.push_back({{triphone, static_cast<uint8_t>(state)},
                          state == 0 ? slot.word : kNoWord,
                          slot.variant,
                          0,
                          0,
                          false,
                          {first + state + 1}});
      nodes_.back().next.clear();
      nodes_.back().is_final = slot.is_final && right == silence;
    }
    for (const size_t before : slot.previous) {
      for (const PhoneInContext& from : hmms[before]) {
        for (const PhoneInContext& to : hmms[i]) {
          if ((is_filler(before) || from.triphone.right == context_of(i)) &&
              (is_filler(i) || to.triphone.left == context_of(before)))
            nodes_[from.last_node].next.push_back(to.first_node);
        }
      }
    }
  }
  NumberSenones(model);
}

void TranscriptGraph::NumberSenones(const NativeModel& model) {
  for (Node& node : nodes_) {
    node.senone = model.tree.Senone(node.state.triphone, node.state.state);
    node.loop_probability = model.loop_probabilities[node.senone];
    senones_.push_back(node.senone);
  }
  std::sort(senones_.begin(), senones_.end());
  senones_.erase(std::unique(senones_.begin(), senones_.end()), senones_.end());
  for (Node& node : nodes_)
    node.senone = static_cast<SenoneId>(
        std::lower_bound(senones_.begin(), senones_.end(), node.senone) -
        senones_.begin());
}

void TranscriptGraph::Expand(SearchState state,
                             std::vector<SearchArc>* arcs) const {
  const Node& source = nodes_[state / 2];
  if (state % 2 == 0)
    return arcs->push_back({1, -std::log(1 - source.loop_probability), 0,
                            kNoLabel, 0, NonEmitting(kWordEndSenone)});
  for (const uint32_t next : source.next) {
    SearchArc arc{state ^ (SearchState{2} * next),
                  0,
                  0,
                  kNoLabel,
                  0,
                  {nodes_[next].senone,
                   LoopCost(-std::log(nodes_[next].loop_probability))}};
    arc.label = next;
    arcs->push_back(arc);
  }
}

}  // namespace lexivox
