#include <sys/resource.h>

#include <chrono>
#include <cmath>
#include <optional>
#include <string>

#include "base/output_file.h"
#include "base/platform.h"
#include "decoder/model/model_sources.h"
#include "graph/lazy/spliced_graph.h"
#include "graph/lm/model_editing.h"
#include "graph/static/build_options.h"
#include "graph/static/memory_estimate.h"
#include "graph/static/static_builder.h"
#include "graph/static/static_graph.h"
#include "tools/commands/shared_flags.h"
#include "tools/hub/models.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

struct GraphOptions {
  ModelOptions model;
  std::string path;
  bool is_exact = true;
  Pushing pushing = Pushing::kLog;
  std::string keep_folder;
  std::string max_memory;
  double prune_threshold = 0;
};

// A bare number is in gigabytes.
double ParseBytes(std::string_view text) {
  if (EndsWith(text, "B")) text.remove_suffix(1);
  const size_t unit = text.empty()
                          ? std::string_view::npos
                          : std::string_view("KkMmGgTt").find(text.back());
  if (unit != std::string_view::npos) text.remove_suffix(1);
  const double bytes =
      ParseNumber(text).value_or(0) *
      std::pow(1000, unit == std::string_view::npos ? 3 : 1 + unit / 2);
  if (!(bytes >= 1 && bytes < 1e18))
    throw UsageError("--max-memory takes a size such as 500M or 16G");
  return bytes;
}

// Within what the process may have.
rlimit MemoryLimit(const std::string& size) {
  rlimit limit{};
  getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = std::min(
      limit.rlim_cur, static_cast<rlim_t>(size.empty() ? 0.9 * PhysicalBytes()
                                                       : ParseBytes(size)));
  return limit;
}

// Refuses a model whose build would not fit.
Language ReadNgramLanguage(const ModelSources& sources,
                           const GraphOptions& options, double most_bytes) {
  const bool is_exact = options.is_exact;
  const LanguageModelSource source = sources.LanguageModelOf(options.model);
  const NgramModel model = sources.ReadLanguageModel(source, PrintWarning);
  Language language = sources.Pronounce(
      options.prune_threshold > 0
          ? PruneByEntropy(model, options.prune_threshold).ToAcceptor()
          : model.ToAcceptor(),
      source.title(), PrintWarning);
  const double bytes =
      EstimateBuildBytes(language.lexicon, language.acceptor, is_exact);
  if (bytes <= most_bytes) return language;
  const std::optional<double> threshold =
      PruningThatFits(language.lexicon, model, is_exact, most_bytes);
  Fail(
      "{}: building it from {} would take about {:.0f} MB, and {:.0f} MB are "
      "allowed; {}, or raise --max-memory",
      options.path, source.title(), bytes / 1e6, most_bytes / 1e6,
      threshold ? fmt::format("use --prune {:.0e}", *threshold)
                : "no --prune is enough, so keep fewer words with 'lexivox lm "
                  "convert --vocab'");
}

// Prints a row for each stage, with the peak memory since the one before.
class StageTable {
 public:
  void AddRow(const std::string& stage, size_t num_states, size_t num_arcs) {
    if (!std::exchange(has_header_, true))
      Print(fmt::format("{:<10}{:>12}{:>12}{:>10}{:>10}\n", "stage", "states",
                        "arcs", "seconds", "peak MB"));
    const auto now = std::chrono::steady_clock::now();
    Print(fmt::format("{:<10}{:>12}{:>12}{:>10.1f}{:>10.0f}\n", stage,
                      num_states, num_arcs,
                      std::chrono::duration<double>(now - start_).count(),
                      TakePeakBytes() / 1e6));
    start_ = now;
  }

 private:
  static void Print(const std::string& text) {
    WriteWholeFile(std::string(kStandardStream), text);
  }

  bool has_header_ = false;
  std::chrono::steady_clock::time_point start_ =
      std::chrono::steady_clock::now();
};

int RunGraphBuild(const GraphOptions& options) {
  if (options.path == kStandardStream)
    throw UsageError("-o needs a file, as a graph is mapped into memory");
  const rlimit limit = MemoryLimit(options.max_memory);
  { const OutputFile can_be_written(options.path); }
  if (FindModel(options.model.acoustic_model).is_wav2vec2())
    throw UsageError(options.model.acoustic_model +
                     ": is no folder of a GMM or a head, and a wav2vec2 has no "
                     "static graphs; check the path");
  const ModelSources sources = *OpenSources(options.model);
  const auto [lexicon, acceptor, slots] =
      NamesGrammar(options.model)
          ? sources.ReadLanguage(options.model, PrintWarning)
          : ReadNgramLanguage(sources, options,
                              static_cast<double>(limit.rlim_cur));
  if (!FindWildcards(lexicon.words, acceptor).empty())
    Fail("{}: has <ANY>, which no static graph can hold; decode with --grammar",
         options.model.grammar);
  ReturnFreeMemory();
#ifndef LEXIVOX_SANITIZED  // Sanitizers map terabytes.
  // Should the estimate be too low, a failed allocation unwinds the build.
  setrlimit(RLIMIT_DATA, &limit);
#endif
  StageTable table;
  const InsertionCosts& costs = sources.acoustic().calibration.insertion_costs;
  const StaticBuildOptions build{
      NamesGrammar(options.model) ? costs.ForGrammar() : costs,
      options.is_exact,
      options.pushing,
      NamesGrammar(options.model),
      options.keep_folder,
      sources.name(),
      [&](const std::string& stage, size_t num_states, size_t num_arcs) {
        table.AddRow(stage, num_states, num_arcs);
      }};
  BuildStaticGraph(sources.acoustic().topology, lexicon, acceptor, build,
                   options.path);
  return kExitDone;
}

int RunGraphInfo(const GraphOptions& options) {
  const StaticGraphFile graph = StaticGraphFile::Open(options.path);
  size_t num_words = 0;
  for (WordId word = 0; word < graph.lexicon.labels.size(); ++word)
    num_words += graph.lexicon.labels[word].empty() ? 0 : 1;
  WriteWholeFile(
      std::string(kStandardStream),
      fmt::format("model\t{}\nkind\t{}\nwords\t{}\nstates\t{}\narcs\t{}"
                  "\nbytes\t{}\n",
                  graph.origin.model_name, graph.origin.kind, num_words,
                  graph.num_states, graph.num_arcs, graph.bytes.size()));
  return kExitDone;
}

void AddGraph(const Flags& parent) {
  const Flags group =
      parent.AddGroup("graph", "Build and describe static graphs",
                      "lexivox graph build --lm small.arpa -o N.fst");
  const auto build = group.AddCommand(
      "build", "Build N = min(det(H C P G)) for --graph",
      "lexivox graph build --lm small.arpa -o N.fst", RunGraphBuild);
  build.AddText("-o,--output", &build->path, "PATH", "The graph's file")
      .Required();
  AddModelFlags(build, &build->model);
  AddLanguageFlags(build, &build->model);
  build.Find("--lm").Excludes({"--grammar", "--phrases"});
  build.AddChoice(
      "--backoff",
      [is_exact = &build->is_exact](const std::string& name) {
        *is_exact = name == "exact";
      },
      {"exact", "epsilon"},
      "Default: exact; epsilon is smaller and approximate");
  build.AddEnum<Pushing>("--push", &build->pushing, {"log", "tropical", "none"},
                         "Weight pushing (default: log)");
  build
      .AddNumber("--prune", &build->prune_threshold, 0.0, 1.0, "THRESHOLD",
                 "Drop n-grams by relative entropy first; try 1e-7")
      .Excludes({"--grammar", "--phrases"});
  build.AddText("--keep", &build->keep_folder, "DIR",
                "Also write H, C, P, G and each stage");
  build.AddText("--max-memory", &build->max_memory, "SIZE",
                "Such as 500M, 16G or just 16 (default: 90% of the machine's)");

  const auto info = group.AddCommand("info", "Describe a built graph",
                                     "lexivox graph info N.fst", RunGraphInfo);
  info.AddText("FILE", &info->path, "", "The graph").Required();
}

const CommandEntry kGraphEntry(6, AddGraph);

}  // namespace
}  // namespace lexivox
