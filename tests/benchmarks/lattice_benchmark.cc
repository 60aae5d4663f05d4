// Usage: lattice_benchmark rescore|push-split|mapper|disambiguate LATTICE...
//
// `rescore` compares the three kinds of backoff. The others determinize the
// tagged lattices one way, and print seconds, states and arcs.

#include <fst/determinize.h>

#include <ctime>

#include "decoder/lattice/best_paths.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/lattice/rescoring.h"
#include "decoder/model/installed_files.h"
#include "decoder/model/language_model_source.h"
#include "decoder/tagging/lattice_tagging.h"
#include "graph/lm/ngram_model.h"

namespace lexivox {
namespace {

double CpuSeconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

void CompareBackoffs(const std::vector<Lattice>& lattices) {
  constexpr size_t kPathsCompared = 1000;
  const WordAcceptor model =
      LanguageModelSource(DebianLanguageModel()).LoadAcceptor(IgnoreWarning);
  std::vector<std::vector<LatticePath>> expected;
  std::vector<std::string> expected_texts;
  fmt::print(
      "| Backoff | Best path's cost differs, % | Its words differ, % | Lattice "
      "differs, % | Seconds |\n|---|---|---|---|---|\n");
  for (const auto& [name, encoding] :
       {std::pair("Failure arcs", BackoffEncoding::kFailure),
        {"〈T,T〉", BackoffEncoding::kLexicographic},
        {"Epsilon", BackoffEncoding::kEpsilon}}) {
    const Rescorer rescorer(model, encoding, IgnoreWarning);
    double seconds = 0;
    std::array<double, 3> differences{};
    for (size_t i = 0; i < lattices.size(); ++i) {
      const double start = CpuSeconds();
      const Lattice rescored = rescorer.Rescore(lattices[i]);
      seconds += CpuSeconds() - start;
      const std::vector<LatticePath> paths =
          BestPaths(rescored, kPathsCompared);
      if (expected.size() == i) {
        expected.push_back(paths);
        expected_texts.push_back(paths[0].Text(rescored));
      }
      const auto agree = [](const LatticePath& a, const LatticePath& b) {
        return std::abs(a.cost - b.cost) < 0.05;
      };
      const double share = 100.0 / static_cast<double>(lattices.size());
      differences[0] += agree(paths[0], expected[i][0]) ? 0 : share;
      differences[1] +=
          paths[0].Text(rescored) == expected_texts[i] ? 0 : share;
      differences[2] +=
          std::equal(paths.begin(), paths.end(), expected[i].begin(),
                     expected[i].end(), agree)
              ? 0
              : share;
    }
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.2f} |\n", name,
               differences[0], differences[1], differences[2], seconds);
  }
}

void DeterminizeTagged(const std::vector<Lattice>& lattices,
                       const std::string& method) {
  const Tagger tagger = Tagger::Load("");
  double seconds = 0;
  size_t num_states = 0;
  size_t num_arcs = 0;
  for (const Lattice& lattice : lattices) {
    const fst::StdVectorFst tagged =
        AllTaggings(lattice, tagger, {{}, SIZE_MAX})->machine;
    const double start = CpuSeconds();
    fst::StdVectorFst best;
    if (method == "disambiguate") {
      fst::DeterminizeOptions<fst::StdArc> options;
      options.type = fst::DETERMINIZE_DISAMBIGUATE;
      fst::Determinize(tagged, &best, options);
    } else {
      best = *KeepBestTaggings(
          tagged,
          method == "mapper" ? TagRecovery::kMapper : TagRecovery::kPushSplit,
          SIZE_MAX);
    }
    seconds += CpuSeconds() - start;
    num_states += best.NumStates();
    num_arcs += fst::CountArcs(best);
  }
  fmt::print("{:.2f} {} {}\n", seconds, num_states, num_arcs);
}

}  // namespace

}  // namespace lexivox

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  std::vector<lexivox::Lattice> lattices;
  for (int i = 2; i < argc; ++i) {
    for (lexivox::Lattice& utterance :
         SplitUtterances(lexivox::ReadLatticeFile(argv[i])[0].lattice))
      lattices.push_back(std::move(utterance));
  }
  if (std::string(argv[1]) == "rescore") {
    lexivox::CompareBackoffs(lattices);
  } else {
    lexivox::DeterminizeTagged(lattices, argv[1]);
  }
}
