#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_BUILDER_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_BUILDER_H_

#include "acoustic/gmm/scoring/senone_graph.h"
#include "acoustic/topology.h"

namespace lexivox {

// Also gives the topology the word ends that the graph tells apart.
SenoneGraph BuildSenoneGraph(Topology* topology);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_BUILDER_H_
