// Usage: composition_benchmark exact|determinize. Builds all of det(L∘G)
// for the stock model one way, and prints its states and arcs.

#include <fst/arcsort.h>
#include <fst/compose.h>
#include <fst/determinize.h>

#include "decoder/model/installed_files.h"
#include "decoder/model/model_sources.h"
#include "graph/fst/acceptor_fst.h"
#include "graph/static/components.h"
#include "graph/static/exact_composition.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  lexivox::ModelOptions options;
  options.acoustic_model = lexivox::DebianAcousticModel();
  options.language_model = lexivox::DebianLanguageModel();
  const lexivox::ModelSources sources(options);
  const auto [lexicon, acceptor, slots] =
      sources.ReadLanguage(options, lexivox::IgnoreWarning);
  const lexivox::PhoneAlphabet alphabet(sources.acoustic().topology, lexicon);
  if (std::string(argv[1]) == "exact") {
    const lexivox::Machine machine =
        ComposeExactly(lexicon, alphabet, acceptor);
    fmt::print("{} {}\n", machine.num_states(), machine.num_arcs());
    return 0;
  }
  fst::StdVectorFst machine = BuildPronunciations(lexicon, alphabet);
  fst::ArcSort(&machine, fst::StdOLabelCompare());
  const lexivox::AcceptorFst<fst::StdArc> g(
      acceptor, static_cast<int>(lexicon.words.size()));
  fst::StdVectorFst composed;
  fst::Compose(machine, fst::StdVectorFst(g), &composed);
  fst::Determinize(composed, &machine);
  fmt::print("{} {}\n", machine.NumStates(), fst::CountArcs(machine));
}
