#ifndef LEXIVOX_DECODER_SEARCH_BEAM_SEARCH_H_
#define LEXIVOX_DECODER_SEARCH_BEAM_SEARCH_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/error.h"
#include "decoder/search/arc_store.h"
#include "decoder/search/search.h"
#include "decoder/search/token_set.h"

namespace lexivox {

// Viterbi beam search over any graph with the interface of search_arc.h.
//
// A token is the best path so far into one state of the graph. Each frame moves
// every token on, keeps the best that reaches each state, and drops those that
// are more than the beam behind. So after a frame each state has at most one
// token, all tokens have heard the same frames, and their costs can be
// compared.
//
// A frame is a few short passes over flat lists: fetch the tokens' arcs, list
// the moves within the beam, recombine them, prune. The passes hardly branch,
// so the processor overlaps their cache misses. Within a frame a cost has its
// senone's pruning cost, which Prune() trades for the exact one.
template <class Graph>
class BeamSearch final : public Search {
 public:
  BeamSearch(Graph graph, const SearchOptions& options)
      : full_options_(options), store_(std::move(graph), options.cache_bytes) {
    Start();
  }

  void Narrow(float beam, uint32_t max_active) override {
    options_.beam = beam_ = std::min(options_.beam, beam);
    options_.max_active = std::min(options_.max_active, max_active);
  }

  void Start() override {
    options_ = full_options_;
    traceback_.Reset();
    cost_offsets_ = {0};
    tokens_.Clear();
    tokens_.Add({store_.graph().Start(), nullptr, 0, 0, Traceback::kStart,
                 NonEmitting(kEpsilonSenone)});
    beam_ = options_.beam;
    num_quiet_frames_ = 0;
    is_in_blank_ = false;
  }

  void Advance(ScoreRow scores) override {
    if (SkipsBlank(scores.blank_lead())) return;
    const size_t num_emitting = tokens_.size();
    num_tokens_ += num_emitting;
    best_cost_ = kInfiniteCost;
    for (const Token& token : tokens_)
      best_cost_ = std::min(best_cost_, LoopedCost(token, scores));
    ListAllMoves(scores);

    const float cutoff = Cutoff();
    KeepMovesWithin(cutoff, &moves_);
    next_tokens_.Clear();
    token_set_.Start(num_emitting + moves_.size(), &next_tokens_);
    for (size_t i = 0; i < num_emitting; ++i) {
      const float cost = LoopedCost(tokens_[i], scores);
      token_set_.AddIf(cost <= cutoff, tokens_[i], cost);
    }
    Recombine(moves_);
    token_set_.Finish(&next_tokens_);
    Prune(scores);
    if (traceback_.NeedsCollection()) CollectTraceback();
  }

  SearchEnd Finish() override {
    Token end{0, nullptr, kInfiniteCost, 0, Front().trace, {}};
    const size_t num_emitting = tokens_.size();
    best_cost_ = kInfiniteCost;
    ListAllMoves(ScoreRow::Closing());
    MergeEnds(num_emitting, /*must_be_final=*/true, &end);
    const bool is_final = end.cost != kInfiniteCost;
    if (!is_final) MergeEnds(num_emitting, /*must_be_final=*/false, &end);
    if (end.cost == kInfiniteCost) end.cost = 0;
    std::vector<TraceId> roots = {AddWordEnd(end)};
    traceback_.Collect(options_.lattice_beam, &roots);
    return {roots[0], cost_offsets_.back() + end.cost, is_final};
  }

  SearchFront Front() const override {
    SearchFront front{Traceback::kStart, kEpsilonSenone,
                      store_.graph().Start()};
    float best = kInfiniteCost;
    for (const Token& token : tokens_) {
      if (token.cost >= best) continue;
      best = token.cost;
      front = {token.trace, token.emission.senone, token.state};
    }
    return front;
  }

  bool CanEnd(const SearchFront& front) const override {
    return store_.graph().CanEnd(front.state);
  }

 private:
  static constexpr size_t kMostRounds = 8;

  // After one frame that is surely blank, every token worth keeping is in a
  // blank, and more such frames change nothing.
  bool SkipsBlank(float lead) {
    num_quiet_frames_ = lead < 0 ? 0 : num_quiet_frames_ + 1;
    const bool is_sure = lead > options_.sure_blank_share * options_.beam;
    if (!std::exchange(is_in_blank_, is_sure) || !is_sure) return false;
    cost_offsets_.push_back(cost_offsets_.back());
    return true;
  }

  static float LoopedCost(const Token& token, ScoreRow scores) {
    return token.cost + token.emission.loop.value() +
           scores.PruningCost(token.emission.senone);
  }

  // Finite, so that impossible moves fall outside even an unlimited beam.
  float Cutoff() const { return std::min(best_cost_ + beam_, 1e30F); }

  // Fills `moves_` with the steps into emitting states. States that take no
  // frame are passed in rounds, and their tokens are appended to `tokens_`.
  void ListAllMoves(ScoreRow scores) {
    if (store_.ClearIfFull()) {
      for (Token& token : tokens_)
        token.arcs = store_.graph().StoredArcs(token.state);
    }
    moves_.Clear();
    for (size_t first = 0, round = 0; first < tokens_.size(); ++round) {
      if (round > kMostRounds)
        Fail("the graph has a cycle that takes no time; build it again");
      FetchArcs(first);
      ListMoves(first, scores);
      first = tokens_.size();
      KeepMovesWithin(Cutoff(), &free_moves_);
      token_set_.Start(free_moves_.size(), &tokens_);
      Recombine(free_moves_);
      token_set_.Finish(&tokens_);
      for (size_t i = first; i < tokens_.size(); ++i) {
        Token& token = tokens_[i];
        token.cost -= scores.PruningCost(token.emission.senone);
        if (IsWordEnd(token.emission.senone)) token.trace = AddWordEnd(token);
      }
    }
  }

  void FetchArcs(size_t first_token) {
    requests_.Clear();
    auto* request = requests_.MakeRoom(tokens_.size() - first_token);
    for (Token* token = &tokens_[first_token]; token != tokens_.end();
         ++token) {
      *request = {token->state, &token->arcs};
      request += token->arcs == nullptr;
      __builtin_prefetch(token->arcs);
    }
    requests_.SetEnd(request);
    for (const auto& each : requests_) store_.Prefetch(each.state);
    store_.Fetch(requests_);
  }

  // Takes every token's first arc, then every second one and so on: a loop over
  // one token's arcs would mispredict its end.
  void ListMoves(size_t first_token, ScoreRow scores) {
    free_moves_.Clear();
    Move* const walks = walks_.MakeRoom(tokens_.size() - first_token);
    Move* walks_end = walks;
    for (uint32_t i = first_token; i < tokens_.size(); ++i)
      *walks_end++ = {tokens_[i].arcs, i, tokens_[i].cost};
    while (walks_end != walks) {
      const float cutoff = Cutoff();
      Move* const first_move = moves_.MakeRoom(walks_end - walks);
      Move* last_move = first_move;
      Move* unfinished = walks;
      for (const Move* walk = walks; walk != walks_end; ++walk) {
        const auto [arc, token, token_cost] = *walk;
        const float cost =
            token_cost + arc->cost + scores.PruningCost(arc->emission.senone);
        *last_move = {arc, token, cost};
        last_move += cost <= cutoff;
        *unfinished = {arc + 1, token, token_cost};
        unfinished += 1 - arc->is_last;
      }
      walks_end = unfinished;
      SortOutMoves(first_move, last_move);
    }
  }

  // Hands the moves that take no frame to `free_moves_`.
  void SortOutMoves(Move* first, const Move* last) {
    Move* emitting = first;
    Move* free = free_moves_.MakeRoom(last - first);
    for (const Move* each = first; each != last; ++each) {
      const auto [arc, token, cost] = *each;
      const size_t is_free = static_cast<uint16_t>(arc->emission.senone) >> 15;
      *emitting = {arc, token, cost};
      *free = {arc, token, cost};
      emitting += 1 - is_free;
      free += is_free;
    }
    float best = best_cost_;
    for (const Move* move = first; move != emitting; ++move)
      best = std::min(best, move->cost);
    best_cost_ = best;
    moves_.SetEnd(emitting);
    free_moves_.SetEnd(free);
  }

  static void KeepMovesWithin(float cutoff, ScratchList<Move>* moves) {
    Move* kept = moves->begin();
    for (const Move move : *moves) {
      *kept = move;
      kept += move.cost <= cutoff;
    }
    moves->SetEnd(kept);
  }

  // Adds the ends of the moves to `token_set_`.
  void Recombine(const ScratchList<Move>& moves) {
    traceback_.MakeRoom(2 * moves.size());
    const float lattice_beam = options_.lattice_beam;
    for (const Move& move : moves) {
      const Token& source = tokens_[move.token];
      const SearchArc& arc = *move.arc;
      const SearchState state = source.state ^ arc.step;
      const TraceId trace = traceback_.AddIf(
          arc.label != kNoLabel,
          {source.trace, arc.label, Traceback::Kind::kLabel, 0, 0});
      Token* target = token_set_.FindOrAdd(
          state, store_.graph().StoredArcs(state), arc.emission);
      MergePath(move.cost, source.lm_cost + arc.lm_cost, trace, lattice_beam,
                target, &traceback_);
    }
  }

  // The beam that keeps about max_active tokens, from a histogram of costs.
  float ActiveBeam() const {
    if (next_tokens_.size() <= options_.max_active) return beam_;
    constexpr int kNumBins = 256;
    const float bins_per_nat = kNumBins / std::min(beam_, 1000.0F);
    std::array<uint32_t, kNumBins + 1> counts{};
    for (const Token& token : next_tokens_)
      ++counts[static_cast<int>(
          std::min<float>((token.cost - best_cost_) * bins_per_nat, kNumBins))];
    int bin = 1;
    for (uint32_t total = counts[0];
         bin < kNumBins && (total += counts[bin]) <= options_.max_active;)
      ++bin;
    return static_cast<float>(bin) / bins_per_nat;
  }

  // Makes the next tokens that are within the beam the current ones.
  void Prune(ScoreRow scores) {
    const float beam = ActiveBeam();
    // The next frame gets a little more room, so that the beam can widen again.
    beam_ = std::min(options_.beam, beam + 0.05F * options_.beam);
    const float best = best_cost_;
    tokens_.Clear();
    Token* kept = tokens_.MakeRoom(next_tokens_.size());
    for (const Token& token : next_tokens_) {
      const float cost = token.cost - best;
      *kept = token;
      kept->cost = cost - scores.PruningCost(token.emission.senone);
      kept += cost <= beam;
    }
    tokens_.SetEnd(kept);
    scores.ForEachCost(
        tokens_, [](const Token& token) { return token.emission.senone; },
        [](Token& token, float cost) { token.cost += cost; });
    cost_offsets_.push_back(cost_offsets_.back() +
                            (tokens_.empty() ? 0 : best));
  }

  TraceId AddWordEnd(const Token& token) {
    traceback_.MakeRoom(1);
    return traceback_.AddIf(
        true, {token.trace, static_cast<uint32_t>(num_frames()),
               Traceback::Kind::kWordEnd, token.cost, token.lm_cost});
  }

  void MergeEnds(size_t first_token, bool must_be_final, Token* end) {
    traceback_.MakeRoom(tokens_.size());
    for (size_t i = first_token; i < tokens_.size(); ++i) {
      const Token& token = tokens_[i];
      const float lm_cost =
          must_be_final ? store_.graph().FinalLmCost(token.state) : 0;
      if (lm_cost == kInfiniteCost) continue;
      MergePath(token.cost + store_.graph().lm_weight() * lm_cost,
                token.lm_cost + lm_cost, token.trace, options_.lattice_beam,
                end, &traceback_);
    }
  }

  void CollectTraceback() {
    std::vector<TraceId> roots(tokens_.size());
    for (size_t i = 0; i < roots.size(); ++i) roots[i] = tokens_[i].trace;
    traceback_.Collect(options_.lattice_beam, &roots);
    for (size_t i = 0; i < roots.size(); ++i) tokens_[i].trace = roots[i];
  }

  SearchOptions full_options_;
  SearchOptions options_;
  ArcStore<Graph> store_;
  ScratchList<Token> tokens_;
  ScratchList<Token> next_tokens_;
  TokenSet token_set_;
  ScratchList<typename ArcStore<Graph>::Request> requests_;
  ScratchList<Move> walks_;  // The next arc of each token that has more.
  ScratchList<Move> moves_;
  ScratchList<Move> free_moves_;  // Into states that take no frame.
  float best_cost_ = 0;           // Of the frame being built.
  float beam_ = 0;  // Narrower than the option's when max_active binds.
  bool is_in_blank_ = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_BEAM_SEARCH_H_
