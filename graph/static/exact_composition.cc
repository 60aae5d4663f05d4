#include "graph/static/exact_composition.h"

#include <deque>
#include <map>

#include "base/run_cache.h"
#include "graph/lookahead.h"
#include "graph/static/components.h"

namespace lexivox {
namespace {

class ExactComposer {
 public:
  ExactComposer(const Lexicon& lexicon, const PhoneAlphabet& alphabet,
                const Grammar& word_grammar)
      : lexicon_(lexicon),
        alphabet_(alphabet),
        grammar_(word_grammar.Relabel(lexicon.labels)),
        tree_(BuildPhoneTree(lexicon)),
        base_outlooks_(BaseOutlooks(tree_, grammar_)),
        lookahead_(tree_, grammar_, base_outlooks_, size_t{1} << 24) {}

  fst::StdVectorFst Compose() {
    result_.SetStart(StateOf({kTreeRoot, grammar_.start(), 0}));
    for (int state = 0; !queue_.empty(); ++state, queue_.pop_front()) {
      const Place place = queue_.front();
      if (place.node >= tree_.size()) {
        const auto [symbol, rest] = endings_[place.node - tree_.size()];
        result_.AddArc(state,
                       {symbol, 0, 0, StateOf({rest, place.history, 0})});
      } else if (tree_[place.node].num_children == 0) {
        AddWord(state, tree_[place.node].first_label, place);
      } else {
        AddChildren(state, place);
      }
    }
    return std::move(result_);
  }

 private:
  struct Place {
    TreeNodeId node;  // Past the tree's own come the endings of emitted words.
    GrammarState history;
    uint32_t depth;
  };

  int StateOf(Place place) {
    const uint64_t key = uint64_t{place.history} << 32 | place.node;
    if (const int* known = states_.Find(key)) return *known;
    queue_.push_back(place);
    return *states_.Insert(key, 1) = result_.AddState();
  }

  TreeNodeId EndingOf(Span<int> symbols) {
    if (symbols.empty()) return kTreeRoot;
    const std::pair<int, TreeNodeId> ending(
        symbols[0], EndingOf(symbols.Slice(1, symbols.size())));
    const auto [entry, is_new] =
        ending_ids_.emplace(ending, tree_.size() + endings_.size());
    if (is_new) endings_.push_back(ending);
    return entry->second;
  }

  void AddWord(int state, Label label, Place place) {
    const Span<int> spelling = alphabet_.Spelling(label);
    const Grammar::Match match = grammar_.Find(place.history, label);
    const float cost = match.backoff_cost + grammar_.cost(match.arcs.begin) +
                       lexicon_.cost_of[label] / kNominalLmWeight;
    const int next =
        StateOf({EndingOf(spelling.Slice(place.depth + 1, spelling.size())),
                 grammar_.next(match.arcs.begin), 0});
    result_.AddArc(state,
                   {spelling[place.depth],
                    static_cast<int>(lexicon_.word_of[label]), cost, next});
  }

  void AddChildren(int state, Place place) {
    const TreeNode& node = tree_[place.node];
    result_.ReserveArcs(
        state, node.num_children +
                   (place.node == kTreeRoot ? alphabet_.fillers().size() : 0));
    for (uint32_t i = 0; i < node.num_children; ++i) {
      const TreeNode& child = tree_[node.first_child + i];
      if (child.num_children == 0 && place.depth > 0) {
        AddWord(state, child.first_label, place);
        continue;
      }
      const GrammarState history =
          lookahead_.Of({place.node, {&i, 1}}, place.history).history;
      result_.AddArc(
          state, {alphabet_.Spelling(child.first_label)[place.depth], 0,
                  grammar_.BackoffCost(place.history, history),
                  StateOf({node.first_child + i, history, place.depth + 1})});
    }
    if (place.node != kTreeRoot) return;
    result_.SetFinal(state, grammar_.FinalCost(place.history));
    const int end_symbol = alphabet_.Auxiliary(1);
    for (size_t i = 0; i < alphabet_.fillers().size(); ++i)
      result_.AddArc(state,
                     {alphabet_.Filler(i), 0, 0,
                      StateOf({EndingOf({&end_symbol, 1}), place.history, 0})});
  }

  const Lexicon& lexicon_;
  const PhoneAlphabet& alphabet_;
  Grammar grammar_;
  std::vector<TreeNode> tree_;
  std::vector<Outlook> base_outlooks_;
  Lookahead lookahead_;
  // A symbol, and what follows.
  std::vector<std::pair<int, TreeNodeId>> endings_;
  std::map<std::pair<int, TreeNodeId>, TreeNodeId> ending_ids_;
  RunCache<int> states_{SIZE_MAX};
  std::deque<Place> queue_;
  fst::StdVectorFst result_;
};

}  // namespace

fst::StdVectorFst ComposeExactly(const Lexicon& lexicon,
                                 const PhoneAlphabet& alphabet,
                                 const Grammar& word_grammar) {
  return ExactComposer(lexicon, alphabet, word_grammar).Compose();
}

}  // namespace lexivox
