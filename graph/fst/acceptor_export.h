#ifndef LEXIVOX_GRAPH_FST_ACCEPTOR_EXPORT_H_
#define LEXIVOX_GRAPH_FST_ACCEPTOR_EXPORT_H_

#include <string>

#include "graph/fst/acceptor.h"
#include "graph/fst/backoff_encoding.h"

namespace lexivox {

// Writes G as an OpenFst file with its symbols. Failure arcs bear <phi>.
void WriteAcceptorFst(const WordAcceptor& model, BackoffEncoding encoding,
                      const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_ACCEPTOR_EXPORT_H_
