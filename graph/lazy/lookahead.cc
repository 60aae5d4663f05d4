#include "graph/lazy/lookahead.h"

namespace lexivox {
namespace {

// Lowers the outlooks on a node's children by the history's own arcs.
void AddOwnArcs(const Acceptor& acceptor, AcceptorState history,
                const TreeNode& node, const TreeNode* children,
                Outlook* outlooks) {
  // With more arcs for each child than this, searching beats scanning.
  constexpr uint32_t kMostArcsToScan = 8;
  ArcRange range = acceptor.arcs(history);
  const ArcRange last_block = acceptor.Narrow(range, node.end_label);
  acceptor.PrefetchArcs(last_block);
  range = {acceptor.LowerBound(range, node.first_label),
           acceptor.LowerBound(last_block, node.end_label)};
  if (range.size() <= kMostArcsToScan * node.num_children) {
    uint32_t child = 0;
    for (uint32_t arc = range.begin; arc < range.end; ++arc) {
      while (acceptor.label(arc) >= children[child].end_label) ++child;
      outlooks[child] = {
          std::min(outlooks[child].potential, acceptor.cost(arc)), history};
    }
    return;
  }
  for (uint32_t child = 0; child < node.num_children; ++child)
    acceptor.PrefetchArcs(acceptor.Narrow(range, children[child].end_label));
  for (uint32_t child = 0; child < node.num_children; ++child) {
    const ArcRange own{range.begin,
                       acceptor.LowerBound(range, children[child].end_label)};
    if (!own.empty())
      outlooks[child] = {
          std::min(outlooks[child].potential, acceptor.MinCost(own)), history};
    range.begin = own.end;
  }
}

}  // namespace

std::vector<Outlook> BaseOutlooks(Span<TreeNode> tree,
                                  const Acceptor& acceptor) {
  std::vector<Outlook> outlooks(tree.size(), {kInfiniteCost, 0});
  for (const TreeNode& node : tree) {
    if (node.num_children > 0)
      AddOwnArcs(acceptor, 0, node, &tree[node.first_child],
                 &outlooks[node.first_child]);
  }
  return outlooks;
}

const Outlook* Lookahead::OfChildren(TreeNodeId node_id,
                                     AcceptorState history) {
  const TreeNode& node = tree_[node_id];
  if (history == 0) return &base_outlooks_[node.first_child];
  if (const Outlook* known = cache_.Find(KeyOf(node_id, history))) return known;
  const AcceptorState shorter = acceptor_.backoff(history);
  const Outlook* backed_off =
      shorter == kNoAcceptorState ? nullptr : OfChildren(node_id, shorter);
  Outlook* outlooks = cache_.Insert(KeyOf(node_id, history), node.num_children);
  if (backed_off == nullptr) {
    std::fill_n(outlooks, node.num_children, Outlook{kInfiniteCost, 0});
  } else {
    const float backoff_cost = acceptor_.backoff_cost(history);
    for (uint32_t i = 0; i < node.num_children; ++i)
      outlooks[i] = {backed_off[i].potential + backoff_cost,
                     backed_off[i].history};
  }
  AddOwnArcs(acceptor_, history, node, &tree_[node.first_child], outlooks);
  return outlooks;
}

void Lookahead::PrefetchArcs(TreeNodeId node, AcceptorState history) const {
  __builtin_prefetch(&tree_[tree_[node].first_child]);
  __builtin_prefetch(&base_outlooks_[tree_[node].first_child]);
  for (; history != 0 && history != kNoAcceptorState;
       history = acceptor_.backoff(history)) {
    if (const Outlook* known = cache_.Find(KeyOf(node, history)))
      return __builtin_prefetch(known);
    acceptor_.PrefetchArcs(
        acceptor_.Narrow(acceptor_.arcs(history), tree_[node].first_label));
  }
}

}  // namespace lexivox
