// Usage: composition_benchmark lookahead|determinize. Builds all of det(L∘G)
// for the stock model one way, and prints its states and arcs.

#include <fst/arcsort.h>

#include "decoder/model/installed_files.h"
#include "decoder/model_sources.h"
#include "graph/fst/grammar_fst.h"
#include "graph/static/components.h"
#include "graph/static/exact_composition.h"
#include "graph/static/optimization.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  lexivox::ModelOptions options;
  options.acoustic_model = lexivox::DebianAcousticModel();
  options.language_model = lexivox::DebianLanguageModel();
  const lexivox::ModelSources sources(options);
  const auto [lexicon, grammar] =
      sources.ReadLanguage(options, lexivox::IgnoreWarning);
  const lexivox::PhoneAlphabet alphabet(sources.acoustic(), lexicon);
  fst::StdVectorFst machine;
  if (std::string(argv[1]) == "lookahead") {
    machine = ComposeExactly(lexicon, alphabet, grammar);
  } else {
    machine = BuildPronunciations(lexicon, alphabet);
    fst::ArcSort(&machine, fst::StdOLabelCompare());
    const lexivox::GrammarFst<fst::StdArc> g(
        grammar, static_cast<int>(lexicon.words.size()));
    machine = lexivox::DeterminizeMachine(
        lexivox::ComposeMachines(machine, fst::StdVectorFst(g)));
  }
  fmt::print("{} {}\n", machine.NumStates(), fst::CountArcs(machine));
}
