#include "graph/static/static_builder.h"

#include <new>

#include "graph/fst/acceptor_fst.h"
#include "graph/fst/fst_file.h"
#include "graph/fst/fst_reader.h"
#include "graph/static/components.h"
#include "graph/static/composition.h"
#include "graph/static/determinization.h"
#include "graph/static/exact_composition.h"
#include "graph/static/minimization.h"
#include "graph/static/weight_pushing.h"

namespace lexivox {
namespace {

class StaticBuilder {
 public:
  StaticBuilder(const Topology& topology, const Lexicon& lexicon,
                const StaticBuildOptions& options)
      : topology_(topology),
        lexicon_(lexicon),
        options_(options),
        alphabet_(topology, lexicon) {
    for (size_t word = 0; word < lexicon.words.size(); ++word)
      words_.emplace_back(lexicon.words[word]);
    words_.emplace_back("#0");
  }

  void Build(const Acceptor& acceptor, const std::string& path) {
    BuildLexiconStages(acceptor);
    ContextMachines parts =
        BuildContextMachines(topology_, alphabet_, options_.costs);
    const Machine c = Machine::From(parts.context, &Machine::Arc::output);
    const Machine h = Machine::From(parts.hmms, &Machine::Arc::output);
    Report("C", c, parts.hmm_names, alphabet_.names());
    Report("H", h, parts.step_names, parts.hmm_names);
    Stage("CPG", parts.hmm_names, [&] { machine_ = Compose(c, Take()); });
    Stage("det_CPG", parts.hmm_names, [&] { machine_ = Determinize(Take()); });
    Stage("HCPG", parts.step_names, [&] { machine_ = Compose(h, Take()); });
    Stage("det_HCPG", parts.step_names,
          [&] { machine_ = Determinize(Take()); });
    std::vector<InputLabel> labels;
    for (const GraphStep& step : parts.steps) {
      const bool ends_word = step.emission.senone == kWordEndSenone;
      labels.push_back(
          {ends_word, ends_word ? step.cost / kNominalLmWeight : 0});
    }
    Stage("min_HCPG", parts.step_names, [&] { PushAndMinimize(labels); });
    stage_ = "N";
    machine_.ChangeArcs([&](int /*state*/, Machine::Arc* arc) {
      if (arc->input <= alphabet_.num_auxiliaries()) arc->input = 0;
    });
    Write(std::move(parts.step_names),
          acceptor.max_depth() == 0 || options_.exact_backoff, path);
    if (options_.on_stage)
      options_.on_stage(stage_, machine_.num_states(), machine_.num_arcs());
  }

  void Free() { Take(); }
  const std::string& stage() const { return stage_; }

 private:
  using Names = std::vector<std::string>;

  Machine Take() { return std::move(machine_); }

  void BuildLexiconStages(const Acceptor& acceptor) {
    const auto backoff_label = static_cast<int>(lexicon_.words.size());
    const Machine p = Machine::From(BuildPronunciations(lexicon_, alphabet_),
                                    &Machine::Arc::output);
    Report("P", p, alphabet_.names(), words_);
    Stage("G", words_, [&] {
      machine_ =
          Machine::From(AcceptorFst<fst::StdArc>(acceptor, backoff_label),
                        &Machine::Arc::input);
    });
    if (options_.exact_backoff && acceptor.max_depth() > 0) {
      Free();
      Stage("det_PG", alphabet_.names(),
            [&] { machine_ = ComposeExactly(lexicon_, alphabet_, acceptor); });
    } else {
      Stage("PG", alphabet_.names(), [&] {
        machine_ = Compose(p, Take());
        // If #0 were written, it would queue up with words and push them out of
        // their own frames.
        machine_.ChangeArcs([&](int /*state*/, Machine::Arc* arc) {
          if (arc->output == backoff_label) arc->output = 0;
        });
      });
      Stage("det_PG", alphabet_.names(),
            [&] { machine_ = Determinize(Take()); });
    }
    std::vector<InputLabel> labels(alphabet_.names().size());
    for (int number = 1; number <= alphabet_.num_word_ends(); ++number)
      labels[alphabet_.Auxiliary(number)].ends_word = true;
    Stage("min_PG", alphabet_.names(), [&] { PushAndMinimize(labels); });
  }

  void PushAndMinimize(const std::vector<InputLabel>& labels) {
    machine_ = InWordOrder(Take(), labels);
    PushWeights(options_.pushing, labels, &machine_);
    machine_ = Minimize(Take(), labels);
  }

  template <class Work>
  void Stage(const std::string& name, const Names& inputs, const Work& work) {
    stage_ = name;
    work();
    if (machine_.num_states() == 0)
      Fail("the grammar accepts nothing; check it");
    Report(name, machine_, inputs, words_);
  }

  void Report(const std::string& name, const Machine& machine,
              const Names& inputs, const Names& outputs) const {
    if (!options_.keep_folder.empty()) {
      WriteLabelledFst(
          {machine.ToFst(), StringTable(inputs), StringTable(outputs)},
          fmt::format("{}/{}.fst", options_.keep_folder, name));
    }
    if (options_.on_stage)
      options_.on_stage(name, machine.num_states(), machine.num_arcs());
  }

  void Write(Names inputs, bool is_exact, const std::string& path) {
    for (Label label = 1; label < lexicon_.end_label(); ++label)
      inputs.push_back(PronunciationName(lexicon_, label));
    const GraphOrigin origin{
        topology_.fingerprint,
        options_.is_grammar ? kGrammarGraph : (is_exact ? "exact" : "epsilon"),
        options_.model_name};
    machine_.Write(*ToSymbolTable(StringTable(inputs), GraphTitle(origin)),
                   *ToSymbolTable(lexicon_.words, "words"), path);
  }

  const Topology& topology_;
  const Lexicon& lexicon_;
  const StaticBuildOptions& options_;
  PhoneAlphabet alphabet_;
  Names words_;
  std::string stage_ = "P";
  Machine machine_;
};

}  // namespace

void BuildStaticGraph(const Topology& topology, const Lexicon& lexicon,
                      const Acceptor& acceptor,
                      const StaticBuildOptions& options,
                      const std::string& path) {
  MakeFstErrorsRecoverable();
  if (!options.keep_folder.empty()) CreateFolders(options.keep_folder);
  StaticBuilder builder(topology, lexicon, options);
  try {
    builder.Build(acceptor, path);
  } catch (const std::bad_alloc&) {
    builder.Free();
    Fail(
        "{}: stage {}: out of memory; shrink the model with --prune, or raise "
        "--max-memory",
        path, builder.stage());
  } catch (const Error& error) {
    Fail("{}: stage {}: {}", path, builder.stage(), error.what());
  }
}

}  // namespace lexivox
