#ifndef LEXIVOX_TESTS_SUPPORT_RANDOM_PROBLEM_H_
#define LEXIVOX_TESTS_SUPPORT_RANDOM_PROBLEM_H_

#include "graph/lazy/graph_parts.h"
#include "graph/lexicon/lexicon_graph_builder.h"
#include "tests/support/openfst_oracle.h"
#include "tests/support/random_models.h"

namespace lexivox {

// A small recognition problem. Odd seeds have a finite-state grammar and even
// ones a backoff model.
struct RandomProblem {
  explicit RandomProblem(int seed, int num_words = 4,
                         uint32_t first_cross_word_state = 0)
      : random(seed),
        model(RandomHmms(&random)),
        acceptor(seed % 2 == 1
                     ? RandomFiniteStateAcceptor(num_words, &random)
                     : RandomArpa(num_words, 1 + seed / 2 % 3, &random)
                           .ToAcceptor()),
        options{{0.5F, 1, 2}, first_cross_word_state},
        parts(BuildGraphParts(model,
                              RandomLexicon(acceptor.words, model, &random),
                              acceptor.acceptor, options)) {}

  fst::StdVectorFst Cascade(bool with_self_loops) const {
    return ComposeCascade(model, parts.lexicon, options.costs,
                          acceptor.acceptor, with_self_loops);
  }

  Random random;
  Topology model;
  WordAcceptor acceptor;
  LexiconGraphOptions options;
  GraphParts parts;
};

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_RANDOM_PROBLEM_H_
