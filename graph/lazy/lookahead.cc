#include "graph/lazy/lookahead.h"

namespace lexivox {
namespace {

// Lowers the outlooks on a node's children by the history's own arcs.
void AddOwnArcs(const Grammar& grammar, GrammarState history,
                const TreeNode& node, const TreeNode* children,
                Outlook* outlooks) {
  // With more arcs for each child than this, searching beats scanning.
  constexpr uint32_t kMostArcsToScan = 8;
  ArcRange range = grammar.arcs(history);
  const ArcRange last_block = grammar.Narrow(range, node.end_label);
  grammar.PrefetchArcs(last_block);
  range = {grammar.LowerBound(range, node.first_label),
           grammar.LowerBound(last_block, node.end_label)};
  if (range.size() <= kMostArcsToScan * node.num_children) {
    uint32_t child = 0;
    for (uint32_t arc = range.begin; arc < range.end; ++arc) {
      while (grammar.label(arc) >= children[child].end_label) ++child;
      outlooks[child] = {std::min(outlooks[child].potential, grammar.cost(arc)),
                         history};
    }
    return;
  }
  for (uint32_t child = 0; child < node.num_children; ++child)
    grammar.PrefetchArcs(grammar.Narrow(range, children[child].end_label));
  for (uint32_t child = 0; child < node.num_children; ++child) {
    const ArcRange own{range.begin,
                       grammar.LowerBound(range, children[child].end_label)};
    if (!own.empty())
      outlooks[child] = {
          std::min(outlooks[child].potential, grammar.MinCost(own)), history};
    range.begin = own.end;
  }
}

}  // namespace

std::vector<Outlook> BaseOutlooks(Span<TreeNode> tree, const Grammar& grammar) {
  std::vector<Outlook> outlooks(tree.size(), {kInfiniteCost, 0});
  for (const TreeNode& node : tree) {
    if (node.num_children > 0)
      AddOwnArcs(grammar, 0, node, &tree[node.first_child],
                 &outlooks[node.first_child]);
  }
  return outlooks;
}

const Outlook* Lookahead::OfChildren(TreeNodeId node_id, GrammarState history) {
  const TreeNode& node = tree_[node_id];
  if (history == 0) return &base_outlooks_[node.first_child];
  if (const Outlook* known = cache_.Find(KeyOf(node_id, history))) return known;
  const GrammarState shorter = grammar_.backoff(history);
  const Outlook* backed_off =
      shorter == kNoGrammarState ? nullptr : OfChildren(node_id, shorter);
  Outlook* outlooks = cache_.Insert(KeyOf(node_id, history), node.num_children);
  if (backed_off == nullptr) {
    std::fill_n(outlooks, node.num_children, Outlook{kInfiniteCost, 0});
  } else {
    const float backoff_cost = grammar_.backoff_cost(history);
    for (uint32_t i = 0; i < node.num_children; ++i)
      outlooks[i] = {backed_off[i].potential + backoff_cost,
                     backed_off[i].history};
  }
  AddOwnArcs(grammar_, history, node, &tree_[node.first_child], outlooks);
  return outlooks;
}

void Lookahead::PrefetchArcs(TreeNodeId node, GrammarState history) const {
  __builtin_prefetch(&tree_[tree_[node].first_child]);
  __builtin_prefetch(&base_outlooks_[tree_[node].first_child]);
  for (; history != 0 && history != kNoGrammarState;
       history = grammar_.backoff(history)) {
    if (const Outlook* known = cache_.Find(KeyOf(node, history)))
      return __builtin_prefetch(known);
    grammar_.PrefetchArcs(
        grammar_.Narrow(grammar_.arcs(history), tree_[node].first_label));
  }
}

}  // namespace lexivox
