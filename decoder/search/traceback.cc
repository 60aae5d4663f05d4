#include "decoder/search/traceback.h"

#include <algorithm>

namespace lexivox {
namespace {

constexpr size_t kNodesBetweenCollections = size_t{1} << 15;

}  // namespace

void Traceback::Reset() {
  nodes_.Clear();
  nodes_.Add(Node{kStart, 0, Kind::kWordEnd, 0, 0});
  next_collection_ = kNodesBetweenCollections;
}

std::vector<Segment> Traceback::BestPath(TraceId end) const {
  std::vector<Segment> segments;
  for (TraceId id = end; id != kStart; id = nodes_[id].previous) {
    const Node& node = nodes_[id];
    if (node.kind() == Kind::kWordEnd) {
      if (!segments.empty()) segments.back().start_frame = node.frame();
      segments.push_back({kNoLabel, 0, node.frame()});
    } else if (node.kind() == Kind::kLabel && !segments.empty()) {
      segments.back().label = node.value();
    }
  }
  segments.erase(std::remove_if(segments.begin(), segments.end(),
                                [](const Segment& segment) {
                                  return segment.start_frame ==
                                         segment.end_frame;
                                }),
                 segments.end());
  std::reverse(segments.begin(), segments.end());
  return segments;
}

int32_t Traceback::LastWordEnd(TraceId end) const {
  int32_t frame = -1;
  for (TraceId id = end; id != kStart; id = nodes_[id].previous) {
    if (nodes_[id].kind() == Kind::kWordEnd) frame = nodes_[id].frame();
    if (nodes_[id].kind() == Kind::kLabel && frame >= 0) return frame;
  }
  return 0;
}

void Traceback::Collect(float beam, std::vector<TraceId>* roots) {
  // A node's slack is the least extra cost of a path through it.
  slacks_.assign(nodes_.size(), kInfiniteCost);
  slacks_[kStart] = 0;
  for (const TraceId root : *roots) slacks_[root] = 0;
  new_ids_.resize(nodes_.size());
  std::vector<TraceId> alive;
  for (TraceId id = nodes_.size(); id-- > 0;) {
    const float slack = slacks_[id];
    if (slack == kInfiniteCost) continue;
    alive.push_back(id);
    const Node& node = nodes_[id];
    slacks_[node.previous] = std::min(slacks_[node.previous], slack);
    if (node.kind() == Kind::kMerge && slack + node.cost <= beam)
      slacks_[node.value()] =
          std::min(slacks_[node.value()], slack + node.cost);
  }
  TraceId size = 0;
  for (auto id = alive.rbegin(); id != alive.rend(); ++id) {
    Node node = nodes_[*id];
    node.previous = new_ids_[node.previous];
    if (node.kind() == Kind::kMerge) {
      const TraceId other = slacks_[*id] + node.cost <= beam
                                ? new_ids_[node.value()]
                                : node.previous;
      node = {node.previous, other, Kind::kMerge, node.cost, node.lm_cost};
      if (other == node.previous) {
        new_ids_[*id] = node.previous;
        continue;
      }
    }
    new_ids_[*id] = size;
    nodes_[size++] = node;
  }
  nodes_.SetEnd(&nodes_[size]);
  for (TraceId& root : *roots) root = new_ids_[root];
  next_collection_ = size + std::max<size_t>(size, kNodesBetweenCollections);
}

}  // namespace lexivox
