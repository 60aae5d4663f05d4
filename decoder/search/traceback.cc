#include "decoder/search/traceback.h"

#include <algorithm>

namespace lexivox {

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

std::vector<float> Traceback::Slacks(float beam,
                                     const std::vector<TraceId>& roots) const {
  std::vector<float> slacks(nodes_.size(), kInfiniteCost);
  slacks[kStart] = 0;
  for (const TraceId root : roots) slacks[root] = 0;
  for (TraceId id = nodes_.size(); id-- > 0;) {
    const float slack = slacks[id];
    if (slack == kInfiniteCost) continue;
    const Node& node = nodes_[id];
    slacks[node.previous] = std::min(slacks[node.previous], slack);
    if (node.kind() == Kind::kMerge && slack + node.cost <= beam)
      slacks[node.value()] = std::min(slacks[node.value()], slack + node.cost);
  }
  return slacks;
}

void Traceback::Collect(float beam, std::vector<TraceId>* roots) {
  const std::vector<float> slacks = Slacks(beam, *roots);
  new_ids_.resize(nodes_.size());
  TraceId size = 0;
  for (TraceId id = 0; id < slacks.size(); ++id) {
    if (slacks[id] == kInfiniteCost) continue;
    Node node = nodes_[id];
    node.previous = new_ids_[node.previous];
    if (node.kind() == Kind::kMerge) {
      const TraceId other = slacks[id] + node.cost <= beam
                                ? new_ids_[node.value()]
                                : node.previous;
      node = {node.previous, other, Kind::kMerge, node.cost, node.lm_cost};
      if (other == node.previous) {
        new_ids_[id] = node.previous;
        continue;
      }
    }
    new_ids_[id] = size;
    nodes_[size++] = node;
  }
  nodes_.SetEnd(&nodes_[size]);
  for (TraceId& root : *roots) root = new_ids_[root];
  next_collection_ = size + std::max<size_t>(size, kNodesBetweenCollections);
}

}  // namespace lexivox
