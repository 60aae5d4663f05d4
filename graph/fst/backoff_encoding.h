#ifndef LEXIVOX_GRAPH_FST_BACKOFF_ENCODING_H_
#define LEXIVOX_GRAPH_FST_BACKOFF_ENCODING_H_

namespace lexivox {

enum class BackoffEncoding {
  kLexicographic,  // Epsilons in <T,T>: exact.
  kFailure,        // Failure arcs, for a PhiMatcher: exact.
  kEpsilon,        // Epsilons in the tropical semiring: approximate.
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_BACKOFF_ENCODING_H_
