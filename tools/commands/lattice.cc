#include <optional>
#include <string>

#include "base/output_file.h"
#include "base/text_reader.h"
#include "decoder/lattice/best_paths.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/lattice/rescoring.h"
#include "decoder/model/installed_files.h"
#include "decoder/model/language_model_source.h"
#include "decoder/stream/decoder_settings.h"
#include "decoder/tagging/lattice_tagging.h"
#include "tools/commands/shared_flags.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

struct LatticeOptions {
  std::string input;
  std::string output = "-";
  std::optional<LatticeFormat> format;  // By default the input's.
  int num_best = 10;
  std::string id;  // Of the one lattice of an archive that is wanted.
  std::optional<float> beam;
  std::optional<float> lm_weight;
  std::string language_model;
  std::string old_language_model;
  BackoffEncoding backoff = BackoffEncoding::kLexicographic;
  std::string tagger;
  bool determinize_only = false;
  TagRecovery recovery = TagRecovery::kPushSplit;
};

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

std::vector<LatticeFile> ReadInput(const LatticeOptions& options) {
  std::vector<LatticeFile> files;
  for (LatticeFile& file : ReadLatticeFile(options.input, PrintWarning)) {
    if (!options.id.empty() && file.id != AsProse(options.id)) continue;
    if (options.lm_weight && !file.lattice.has_lm_costs)
      throw UsageError(
          "--lm-weight needs an SLF or Kaldi lattice, as an OpenFst one has "
          "only the sum of its costs");
    file.lattice.lm_weight = options.lm_weight.value_or(file.lattice.lm_weight);
    if (options.beam) file.lattice.Prune(*options.beam);
    files.push_back(std::move(file));
  }
  if (files.empty())
    Fail("{}: holds no lattice {}; check --id", InputName(options.input),
         Quote(options.id));
  return files;
}

void RequireOne(const std::vector<LatticeFile>& files,
                const LatticeOptions& options) {
  if (files.size() > 1)
    Fail(
        "{}: holds {} lattices, and this output can take one; choose it with "
        "--id, such as {}",
        InputName(options.input), files.size(), Quote(files[0].id));
}

LatticeFormat OutputFormatOf(const LatticeOptions& options,
                             LatticeFormat input_format) {
  if (options.format) return *options.format;
  // Both HTK and Kaldi use .lat.
  if (ExtensionOf(options.output) == ".slf") return LatticeFormat::kSlf;
  return ExtensionOf(options.output) == ".fst" ? LatticeFormat::kFst
                                               : input_format;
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
  auto source = LanguageModelSource::Named(*lattice.language_model);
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

void Draw(const Lattice& lattice, OutputFile* output) {
  const std::vector<double> forward = lattice.ForwardCosts();
  const std::vector<double> backward = lattice.BackwardCosts();
  output->Write(
      "digraph lattice {\n  rankdir = LR;\n  node [shape = circle, fontsize = "
      "10];\n");
  for (size_t state = 0;
       state < lattice.num_states() && lattice.frames.back() > 0; ++state) {
    output->Write(fmt::format(
        "  {} [label = \"{:.2f}\"];\n", state,
        static_cast<double>(lattice.frames[state]) * lattice.frame_seconds));
  }
  output->Write(fmt::format("  {} [shape = doublecircle];\n", lattice.end()));
  for (const LatticeArc& arc : lattice.arcs) {
    const bool is_best =
        forward[arc.from] + lattice.Cost(arc) + backward[arc.to] <
        backward[0] + 1e-3;
    output->Write(fmt::format(
        "  {} -> {} [label = \"{} {:.1f}\"{}];\n", arc.from, arc.to,
        arc.word == kNoLabel ? "ε" : EscapeDot(lattice.words[arc.word]),
        lattice.Cost(arc), is_best ? ", penwidth = 3" : ""));
  }
  output->Write("}\n");
}

int RunLatticeNbest(const LatticeOptions& options) {
  const std::vector<LatticeFile> files = ReadInput(options);
  OutputFile output(options.output);
  for (const LatticeFile& file : files) {
    const std::string id = files.size() > 1 ? file.id + "\t" : "";
    for (const LatticePath& path : BestPaths(file.lattice, options.num_best))
      output.Write(fmt::format("{}{:.3f}\t{}\n", id, path.cost,
                               path.Text(file.lattice)));
  }
  output.Commit();
  return kExitDone;
}

int RunLatticeRescore(const LatticeOptions& options) {
  std::vector<LatticeFile> files = ReadInput(options);
  const LatticeFormat format = OutputFormatOf(options, files[0].format);
  if (format != LatticeFormat::kKaldi) RequireOne(files, options);
  const auto rescorer_of = [&](const LanguageModelSource& source,
                               BackoffEncoding encoding) {
    return Rescorer(source.LoadAcceptor(PrintWarning), encoding,
                    WarnAbout(options.input));
  };
  Lattice& first = files[0].lattice;
  if (const auto old_model = first.has_lm_costs
                                 ? std::nullopt
                                 : OldLanguageModel(options, first)) {
    const Rescorer old = rescorer_of(*old_model, BackoffEncoding::kFailure);
    first = OnLattice(options.input, [&] { return old.SeparateCosts(first); });
  }
  const LanguageModelSource new_model(options.language_model);
  const Rescorer rescorer = rescorer_of(new_model, options.backoff);
  for (LatticeFile& file : files) {
    file.lattice =
        OnLattice(files.size() > 1 ? InputName(options.input) + ": " + file.id
                                   : options.input,
                  [&] { return rescorer.Rescore(file.lattice); });
    file.lattice.language_model = new_model.name();
    file.format = format;
  }
  WriteLatticeFile(files, options.output);
  return kExitDone;
}

int RunLatticeTag(const LatticeOptions& options) {
  TaggingOptions tagging;
  tagging.recovery = options.recovery;
  tagging.warn = WarnAbout(options.input);
  if (options.determinize_only) {
    const LabelledFst tagged = ParseFst(
        ReadWholeFile(options.input, PrintWarning), InputName(options.input));
    WriteLabelledFst(
        OnLattice(options.input,
                  [&] { return DeterminizeTags(tagged, tagging); }),
        options.output);
  } else {
    const std::vector<LatticeFile> files = ReadInput(options);
    RequireOne(files, options);
    const Tagger tagger = Tagger::Load(options.tagger);
    WriteLabelledFst(
        OnLattice(
            options.input,
            [&] { return TagLattice(files[0].lattice, tagger, tagging); }),
        options.output);
  }
  return kExitDone;
}

int RunLatticeDraw(const LatticeOptions& options) {
  const std::vector<LatticeFile> files = ReadInput(options);
  OutputFile output(options.output);
  for (const LatticeFile& file : files) Draw(file.lattice, &output);
  output.Commit();
  return kExitDone;
}

void AddLattice(const Flags& parent) {
  const Flags group =
      parent.AddGroup("lattice", "List, rescore, tag and draw lattices",
                      "lexivox lattice nbest talk.fst");
  const auto add = [&](const char* name, const char* summary,
                       const char* example, int (*run)(const LatticeOptions&)) {
    auto command = group.AddCommand(name, summary, example, run);
    command
        .AddText("LATTICE", &command->input, "",
                 "An OpenFst, SLF or Kaldi text lattice")
        .Required();
    AddOutputFlag(command, &command->output);
    command.AddNumber("--lattice-beam", &command->beam, 0.0F, HUGE_VALF, "NATS",
                      "Prune it first");
    command.AddNumber(
        "--lm-weight", &command->lm_weight, 0.0F, 1000.0F, "W",
        "Scale of its LM costs (default: the file's; without one 1, or 7 "
        "for Kaldi)");
    command.AddText("--id", &command->id, "ID",
                    "Take only this lattice of a Kaldi archive");
    return command;
  };
  const auto nbest =
      add("nbest", "Print the best sentences, each after its cost",
          "lexivox lattice nbest talk.fst --nbest 5", RunLatticeNbest);
  nbest.AddNumber("-n,--nbest", &nbest->num_best, 1, kMaxAlternatives, "N",
                  "How many (default: 10)");

  const auto rescore =
      add("rescore", "Replace the language model's costs",
          "lexivox lattice rescore talk.slf --lm new.arpa -o new.slf",
          RunLatticeRescore);
  AddLmFlag(rescore, &rescore->language_model);
  rescore.AddText(
      "--old-lm", &rescore->old_language_model, "FILE",
      "What an OpenFst lattice was made with (default: the one it names)");
  AddBackoffFlag(rescore, &rescore->backoff);
  AddLatticeFormatFlag(
      rescore, &rescore->format,
      "Default: by the output's extension, or that of the input");

  const auto tag =
      add("tag", "Give each word sequence its best tagging",
          "lexivox lattice tag talk.fst -o tagged.fst", RunLatticeTag);
  AddTaggerFlag(tag, &tag->tagger);
  tag.AddSwitch("--determinize-only", &tag->determinize_only,
                "The input has words in and tags out already")
      .Excludes({"--tagger", "--lattice-beam", "--lm-weight", "--id"});
  tag.AddEnum<TagRecovery>(
      "--method", &tag->recovery, {"push-split", "mapper"},
      "How simple tags are recovered (default: push-split)");

  add("draw", "Write a Graphviz picture",
      "lexivox lattice draw talk.slf --lattice-beam 10 | dot -Tsvg >talk.svg",
      RunLatticeDraw);
}

const CommandEntry kLatticeEntry(8, AddLattice);

}  // namespace
}  // namespace lexivox
