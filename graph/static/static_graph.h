#ifndef LEXIVOX_GRAPH_STATIC_STATIC_GRAPH_H_
#define LEXIVOX_GRAPH_STATIC_STATIC_GRAPH_H_

// The static graph N as a file, and as a graph to search. docs/formats.md
// describes how its symbols say what the search needs.

#include <string>
#include <vector>

#include "acoustic/topology.h"
#include "base/array.h"
#include "graph/fst/search_arc.h"
#include "graph/lexicon/lexicon.h"

namespace lexivox {

// What an input label of N stands for.
struct GraphStep {
  Emission emission;
  float cost;  // In acoustic nats.
};

inline constexpr const char* kGrammarGraph = "grammar";

struct GraphOrigin {
  uint64_t model_fingerprint = 0;
  std::string kind;  // Of G: "exact" or "epsilon" backoff, or kGrammarGraph.
  std::string model_name;
};

std::string StepName(const std::string& phone, GraphStep step);
std::string PronunciationName(const Lexicon& lexicon, Label label);
// The name of the input symbol table.
std::string GraphTitle(const GraphOrigin& origin);

// N, mapped into memory. Immutable. States and arcs are checked as they are
// used.
struct StaticGraphFile {
  StaticGraphFile(Array<char> file_bytes, std::string file_name);
  static StaticGraphFile Open(const std::string& path);

  // Throws unless the graph was built for this model.
  void CheckModel(const Topology& topology,
                  const std::string& model_name) const;

  Array<char> bytes;
  std::string name;
  GraphOrigin origin;
  uint32_t start = 0;
  size_t num_states = 0;
  size_t num_arcs = 0;
  std::string_view states;
  std::string_view arcs;
  std::vector<GraphStep> steps;  // By input label.
  Lexicon lexicon;
};

// See search_arc.h. A state is one of N's in its low half, and the emission
// that led there in its high half. A word's label is that of its first
// pronunciation.
class StaticGraph {
 public:
  StaticGraph(const StaticGraphFile& file, float lm_weight)
      : file_(file), lm_weight_(lm_weight) {}

  SearchState Start() const { return file_.start; }
  float FinalLmCost(SearchState state) const;
  bool CanEnd(SearchState state) const;
  float lm_weight() const { return lm_weight_; }
  static const SearchArc* StoredArcs(SearchState /*state*/) { return nullptr; }
  void Prefetch(Span<SearchState> states) const;
  void Expand(SearchState state, std::vector<SearchArc>* arcs) const;

 private:
  void AddArcs(SearchState source, uint32_t state, SearchArc so_far, int depth,
               std::vector<SearchArc>* arcs) const;

  const StaticGraphFile& file_;
  float lm_weight_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_STATIC_GRAPH_H_
