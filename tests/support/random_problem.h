#ifndef LEXIVOX_TESTS_SUPPORT_RANDOM_PROBLEM_H_
#define LEXIVOX_TESTS_SUPPORT_RANDOM_PROBLEM_H_

#include "graph/lazy/graph_parts.h"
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
        grammar(
            seed % 2 == 1
                ? RandomFiniteStateGrammar(num_words, &random)
                : RandomArpa(num_words, 1 + seed / 2 % 3, &random).ToGrammar()),
        options{{0.5F, 1, 2}, first_cross_word_state},
        parts(BuildGraphParts(model,
                              RandomLexicon(grammar.words, model, &random),
                              grammar.grammar, options)) {}

  fst::StdVectorFst Cascade(bool with_self_loops) const {
    return ComposeCascade(model, parts.lexicon, options.costs, grammar.grammar,
                          with_self_loops);
  }

  Random random;
  AcousticModel model;
  WordGrammar grammar;
  LexiconGraphOptions options;
  GraphParts parts;
};

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_RANDOM_PROBLEM_H_
