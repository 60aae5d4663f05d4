#include "tools/lattice.h"

#include "base/output_file.h"
#include "decoder/lattice/best_paths.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/lattice/rescoring.h"
#include "decoder/model/installed_files.h"
#include "decoder/model/language_model_source.h"
#include "decoder/tagging/lattice_tagging.h"
#include "tools/console.h"

namespace lexivox {
namespace {

WarningHandler WarnAbout(const std::string& path) {
  return [name = InputName(path)](const std::string& message) {
    PrintWarning(name + ": " + message);
  };
}

// Puts the lattice's name before the errors of algorithms, which do not know
// it.
template <class Action>
auto OnLattice(const std::string& path, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    Fail("{}: {}", InputName(path), error.what());
  }
}

LatticeFile ReadInput(const LatticeOptions& options) {
  LatticeFile file = ReadLatticeFile(options.input);
  if (options.beam) file.lattice.Prune(*options.beam);
  return file;
}

// The model whose costs an OpenFst lattice holds, if they can be taken out.
std::optional<LanguageModelSource> OldLanguageModel(
    const LatticeOptions& options, const Lattice& lattice) {
  if (!options.old_language_model.empty())
    return LanguageModelSource(options.old_language_model);
  // Lattices that name none are from a release whose default was Debian's.
  if (!lattice.language_model)
    return LanguageModelSource(DebianLanguageModel());
  if (lattice.language_model->empty()) {
    WarnAbout(options.input)(
        "was not made with a language model's file, so the costs of its "
        "grammar or graph stay in; name that graph's model as --old-lm");
    return std::nullopt;
  }
  const auto source = LanguageModelSource::Named(*lattice.language_model);
  if (!IsRegularFile(source.files()[0]))
    Fail(
        "{}: was made with the language model {}, which is no longer there; "
        "name it as --old-lm",
        InputName(options.input), Quote(source.files()[0]));
  return source;
}

// Graphviz reads HTML entities even in plain labels.
std::string EscapeDot(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '"' || character == '\\') escaped += '\\';
    escaped += character == '&' ? "&amp;" : std::string(1, character);
  }
  return escaped;
}

}  // namespace

int RunLatticeNbest(const LatticeOptions& options) {
  const Lattice lattice = ReadInput(options).lattice;
  OutputFile output(options.output);
  for (const LatticePath& path : BestPaths(lattice, options.num_best))
    output.Write(fmt::format("{:.3f}\t{}\n", path.cost, path.Text(lattice)));
  output.Commit();
  return kExitDone;
}

int RunLatticeRescore(const LatticeOptions& options) {
  LatticeFile file = ReadInput(options);
  const auto rescorer_of = [&](const LanguageModelSource& source,
                               BackoffEncoding encoding) {
    return Rescorer(source.LoadGrammar(PrintWarning), encoding,
                    WarnAbout(options.input));
  };
  if (const auto old_model = file.lattice.has_lm_costs
                                 ? std::nullopt
                                 : OldLanguageModel(options, file.lattice)) {
    const Rescorer old = rescorer_of(*old_model, BackoffEncoding::kFailure);
    file.lattice = OnLattice(options.input,
                             [&] { return old.SeparateCosts(file.lattice); });
  }
  const LanguageModelSource new_model(options.language_model);
  const Rescorer rescorer = rescorer_of(new_model, options.backoff);
  file.lattice =
      OnLattice(options.input, [&] { return rescorer.Rescore(file.lattice); });
  file.lattice.language_model = new_model.name();
  file.format = options.format.value_or(file.format);
  WriteLatticeFile(file, options.output);
  return kExitDone;
}

int RunLatticeTag(const LatticeOptions& options) {
  TaggingOptions tagging;
  tagging.recovery = options.method == "mapper" ? TagRecovery::kMapper
                                                : TagRecovery::kPushSplit;
  tagging.warn = WarnAbout(options.input);
  if (options.determinize_only) {
    const LabelledFst tagged =
        ParseFst(ReadWholeFile(options.input), InputName(options.input));
    WriteLabelledFst(
        OnLattice(options.input,
                  [&] { return DeterminizeTags(tagged, tagging); }),
        options.output);
  } else {
    const Lattice lattice = ReadInput(options).lattice;
    const Tagger tagger = Tagger::Load(options.tagger);
    WriteLabelledFst(
        OnLattice(options.input,
                  [&] { return TagLattice(lattice, tagger, tagging); }),
        options.output);
  }
  return kExitDone;
}

int RunLatticeDraw(const LatticeOptions& options) {
  const Lattice lattice = ReadInput(options).lattice;
  const std::vector<double> forward = lattice.ForwardCosts();
  const std::vector<double> backward = lattice.BackwardCosts();
  OutputFile output(options.output);
  output.Write(
      "digraph lattice {\n  rankdir = LR;\n  node [shape = circle, fontsize = "
      "10];\n");
  for (size_t state = 0;
       state < lattice.num_states() && lattice.frames.back() > 0; ++state) {
    output.Write(fmt::format(
        "  {} [label = \"{:.2f}\"];\n", state,
        static_cast<double>(lattice.frames[state]) * lattice.frame_seconds));
  }
  output.Write(fmt::format("  {} [shape = doublecircle];\n", lattice.end()));
  for (const LatticeArc& arc : lattice.arcs) {
    const bool is_best =
        forward[arc.from] + lattice.Cost(arc) + backward[arc.to] <
        backward[0] + 1e-3;
    output.Write(fmt::format(
        "  {} -> {} [label = \"{} {:.1f}\"{}];\n", arc.from, arc.to,
        arc.word == kNoLabel ? "ε" : EscapeDot(lattice.words[arc.word]),
        lattice.Cost(arc), is_best ? ", penwidth = 3" : ""));
  }
  output.Write("}\n");
  output.Commit();
  return kExitDone;
}

}  // namespace lexivox
