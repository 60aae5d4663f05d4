#ifndef LEXIVOX_DECODER_SEARCH_TRACEBACK_H_
#define LEXIVOX_DECODER_SEARCH_TRACEBACK_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/scratch_list.h"
#include "graph/fst/labels.h"

namespace lexivox {

using TraceId = uint32_t;

// A word, or with kNoLabel a stretch of silence or noise. Frames count from the
// start of the utterance.
struct Segment {
  Label label;
  int32_t start_frame;
  int32_t end_frame;

  int32_t num_frames() const { return end_frame - start_frame; }
};

// The past of the search's tokens: a graph whose nodes point backwards, to
// lower ids. Following `previous` gives the best path.
class Traceback {
 public:
  enum class Kind : uint32_t {
    kWordEnd,  // `value` is the frame; the costs are the best path's so far.
    kLabel,    // `value` is the label.
    kMerge,    // `value` is a worse past; the costs are by how much.
  };

  struct Node {
    Node() = default;
    Node(TraceId before, uint32_t value, Kind kind, float node_cost,
         float node_lm_cost)
        : previous(before),
          value_and_kind(value << 2 | static_cast<uint32_t>(kind)),
          cost(node_cost),
          lm_cost(node_lm_cost) {}

    Kind kind() const { return static_cast<Kind>(value_and_kind & 3); }
    uint32_t value() const { return value_and_kind >> 2; }
    int32_t frame() const { return static_cast<int32_t>(value()); }

    TraceId previous;
    uint32_t value_and_kind;
    float cost;
    float lm_cost;
  };

  static constexpr TraceId kStart = 0;

  Traceback() { Reset(); }
  void Reset();

  void MakeRoom(size_t num_nodes) { nodes_.MakeRoom(num_nodes); }

  // Returns the new node, or if it is not wanted the one before it. Does not
  // branch, and needs room for the node either way.
  TraceId AddIf(bool is_wanted, Node node) {
    const TraceId id = nodes_.size();
    *nodes_.end() = node;
    nodes_.SetEnd(nodes_.end() + static_cast<size_t>(is_wanted));
    return node.previous ^
           ((node.previous ^ id) & -static_cast<uint32_t>(is_wanted));
  }

  const Node& operator[](TraceId id) const { return nodes_[id]; }
  size_t size() const { return nodes_.size(); }

  // The segments that have ended on the best path to `end`.
  std::vector<Segment> BestPath(TraceId end) const;
  // The frame at which the last word before `end` ended, or 0.
  int32_t LastWordEnd(TraceId end) const;

  // For each node, the least extra cost of a path through it to a root, over
  // that root's best path; infinite if it is more than `beam`.
  std::vector<float> Slacks(float beam,
                            const std::vector<TraceId>& roots) const;

  // Or as many as the last collection kept, if that is more.
  static constexpr size_t kNodesBetweenCollections = size_t{1} << 16;

  // Whether Collect() is due, which keeps its cost linear overall.
  bool NeedsCollection() const { return nodes_.size() > next_collection_; }
  // Frees the nodes that are on no path to a root within `beam` of that root's
  // best path, and renumbers the roots. Linear in the number of nodes.
  void Collect(float beam, std::vector<TraceId>* roots);

 private:
  ScratchList<Node> nodes_;
  size_t next_collection_ = 0;

  std::vector<TraceId> new_ids_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_TRACEBACK_H_
