#ifndef LEXIVOX_DECODER_SEARCH_TOKEN_SET_H_
#define LEXIVOX_DECODER_SEARCH_TOKEN_SET_H_

#include <cstdint>
#include <cstring>
#include <vector>

#include "base/run_cache.h"
#include "base/scratch_list.h"
#include "decoder/search/traceback.h"
#include "graph/fst/search_arc.h"

namespace lexivox {

// The best path to a state so far.
struct Token {
  SearchState state;
  const SearchArc* arcs;  // Null until they are fetched.
  float cost;
  float lm_cost;
  TraceId trace;
  Emission emission;
};

// A token's step along an arc.
struct Move {
  const SearchArc* arc;
  uint32_t token;
  float cost;
};

// Keeps the better of two paths in `token`. A worse one within the lattice beam
// leaves a note of its past, for which the traceback must have room. Which path
// wins is as good as random, so masks choose in place of branches.
inline void MergePath(float cost, float lm_cost, TraceId trace,
                      float lattice_beam, Token* token, Traceback* traceback) {
  const uint32_t wins = -static_cast<uint32_t>(cost < token->cost);
  const auto order = [wins](auto* loser, auto* winner) {
    uint32_t loser_bits = 0;
    uint32_t winner_bits = 0;
    std::memcpy(&loser_bits, loser, sizeof(loser_bits));
    std::memcpy(&winner_bits, winner, sizeof(winner_bits));
    const uint32_t change = (loser_bits ^ winner_bits) & wins;
    loser_bits ^= change;
    winner_bits ^= change;
    std::memcpy(loser, &loser_bits, sizeof(loser_bits));
    std::memcpy(winner, &winner_bits, sizeof(winner_bits));
  };
  order(&cost, &token->cost);
  order(&lm_cost, &token->lm_cost);
  order(&trace, &token->trace);
  if (lattice_beam == 0) return;
  const float extra_cost = cost - token->cost;
  const bool is_alternative = static_cast<int>(extra_cost < lattice_beam) *
                                  static_cast<int>(trace != token->trace) !=
                              0;
  token->trace = traceback->AddIf(
      is_alternative, {token->trace, trace, Traceback::Kind::kMerge, extra_cost,
                       lm_cost - token->lm_cost});
}

// Gathers tokens, one for each state, behind the end of a list.
class TokenSet {
 public:
  // At most `most_tokens` may be offered before Finish().
  void Start(size_t most_tokens, ScratchList<Token>* list) {
    // Sparse, so that a collision is a rare and well-predicted branch.
    const int bits = 64 - __builtin_clzll(6 * most_tokens + 1);
    shift_ = 64 - bits;
    slots_.assign(size_t{1} << bits, 0);
    tokens_ = list->MakeRoom(most_tokens);
    size_ = 0;
  }

  // The state's token, which is new if its cost is infinite.
  Token* FindOrAdd(SearchState state, const SearchArc* arcs,
                   Emission emission) {
    // An empty slot stands for this spare token, so a probe ends on a match.
    tokens_[size_] = {state, arcs, kInfiniteCost, 0, 0, emission};
    for (size_t slot = MixBits(state) >> shift_;;
         slot = (slot + 1) & (slots_.size() - 1)) {
      const uint32_t is_new = slots_[slot] == 0 ? 1 : 0;
      const uint32_t entry = slots_[slot] | (-is_new & (size_ + 1));
      if (tokens_[entry - 1].state != state) continue;
      slots_[slot] = entry;
      size_ += is_new;
      return &tokens_[entry - 1];
    }
  }

  // Adds a token whose state is known to be new, at a new cost, if `is_kept`.
  void AddIf(bool is_kept, const Token& token, float cost) {
    size_t slot = MixBits(token.state) >> shift_;
    while (slots_[slot] != 0) slot = (slot + 1) & (slots_.size() - 1);
    tokens_[size_] = token;
    tokens_[size_].cost = cost;
    size_ += static_cast<uint32_t>(is_kept);
    slots_[slot] = size_ & -static_cast<uint32_t>(is_kept);
  }

  void Finish(ScratchList<Token>* list) const { list->SetEnd(tokens_ + size_); }

 private:
  std::vector<uint32_t> slots_;  // 1 + the index of a token, or 0.
  int shift_ = 0;
  Token* tokens_ = nullptr;
  uint32_t size_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_TOKEN_SET_H_
