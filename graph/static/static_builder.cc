#include "graph/static/static_builder.h"

#include <fst/arcsort.h>
#include <fst/const-fst.h>

#include <new>

#include "graph/fst/convert_arcs.h"
#include "graph/fst/fst_file.h"
#include "graph/fst/grammar_fst.h"
#include "graph/static/components.h"
#include "graph/static/exact_composition.h"
#include "graph/static/optimization.h"
#include "graph/static/weight_pushing.h"

namespace lexivox {
namespace {

class StaticBuilder {
 public:
  StaticBuilder(const AcousticModel& model, const Lexicon& lexicon,
                const StaticBuildOptions& options)
      : model_(model),
        lexicon_(lexicon),
        options_(options),
        alphabet_(model, lexicon) {
    for (size_t word = 0; word < lexicon.words.size(); ++word)
      words_.emplace_back(lexicon.words[word]);
    words_.emplace_back("#0");
  }

  void Build(const Grammar& grammar, const std::string& path) {
    BuildLexiconStages(grammar);
    ContextMachines parts =
        BuildContextMachines(model_, alphabet_, model_.insertion_costs);
    fst::ArcSort(&parts.context, fst::StdOLabelCompare());
    fst::ArcSort(&parts.hmms, fst::StdOLabelCompare());
    Report("C", parts.context, parts.hmm_names, alphabet_.names());
    Report("H", parts.hmms, parts.step_names, parts.hmm_names);
    Stage("CPG", parts.hmm_names,
          [&] { machine_ = ComposeMachines(parts.context, Take()); });
    Stage("det_CPG", parts.hmm_names,
          [&] { machine_ = DeterminizeMachine(Take()); });
    Stage("HCPG", parts.step_names,
          [&] { machine_ = ComposeMachines(parts.hmms, Take()); });
    Stage("det_HCPG", parts.step_names,
          [&] { machine_ = DeterminizeMachine(Take()); });
    std::vector<PushingLabel> labels;
    for (const GraphStep& step : parts.steps) {
      const bool ends_word = step.emission.senone == kWordEndSenone;
      labels.push_back(
          {ends_word, ends_word ? step.cost / kNominalLmWeight : 0});
    }
    Stage("min_HCPG", parts.step_names, [&] { PushAndMinimize(labels); });
    stage_ = "N";
    ChangeArcs(&machine_, [&](int /*state*/, fst::StdArc* arc) {
      if (arc->ilabel <= alphabet_.num_auxiliaries()) arc->ilabel = 0;
    });
    Write(std::move(parts.step_names),
          grammar.max_depth() == 0 || options_.exact_backoff, path);
    if (options_.on_stage)
      options_.on_stage(stage_, machine_.NumStates(), fst::CountArcs(machine_));
  }

  void Free() { machine_ = fst::StdVectorFst(); }
  const std::string& stage() const { return stage_; }

 private:
  using Names = std::vector<std::string>;

  fst::StdVectorFst Take() {
    return std::exchange(machine_, fst::StdVectorFst());
  }

  void BuildLexiconStages(const Grammar& grammar) {
    fst::StdVectorFst p = BuildPronunciations(lexicon_, alphabet_);
    fst::ArcSort(&p, fst::StdOLabelCompare());
    Report("P", p, alphabet_.names(), words_);
    const GrammarFst<fst::StdArc> g(grammar,
                                    static_cast<int>(lexicon_.words.size()));
    Report("G", g, words_, words_);
    if (options_.exact_backoff && grammar.max_depth() > 0) {
      Stage("det_PG", alphabet_.names(),
            [&] { machine_ = ComposeExactly(lexicon_, alphabet_, grammar); });
    } else {
      Stage("PG", alphabet_.names(), [&] {
        machine_ = ComposeMachines(p, fst::StdVectorFst(g));
        // If #0 were written, it would queue up with words and push them out of
        // their own frames.
        ChangeArcs(&machine_, [&](int /*state*/, fst::StdArc* arc) {
          if (arc->olabel == static_cast<int>(lexicon_.words.size()))
            arc->olabel = 0;
        });
      });
      if (machine_.NumStates() == 0)
        Fail("the grammar accepts nothing; check it");
      Stage("det_PG", alphabet_.names(),
            [&] { machine_ = DeterminizeMachine(Take()); });
    }
    std::vector<PushingLabel> labels(alphabet_.names().size());
    for (int number = 1; number < alphabet_.num_auxiliaries(); ++number)
      labels[alphabet_.Auxiliary(number)].ends_word = true;
    Stage("min_PG", alphabet_.names(), [&] { PushAndMinimize(labels); });
  }

  void PushAndMinimize(const std::vector<PushingLabel>& labels) {
    PushWeights(options_.pushing, labels, &machine_);
    MinimizeMachine(&machine_);
  }

  template <class Work>
  void Stage(const std::string& name, const Names& inputs, const Work& work) {
    stage_ = name;
    work();
    Report(name, machine_, inputs, words_);
  }

  void Report(const std::string& name,
              const fst::ExpandedFst<fst::StdArc>& machine, const Names& inputs,
              const Names& outputs) const {
    if (!options_.keep_folder.empty()) {
      fst::StdVectorFst labelled(machine);
      labelled.SetInputSymbols(
          ToSymbolTable(StringTable(inputs), "inputs").get());
      labelled.SetOutputSymbols(
          ToSymbolTable(StringTable(outputs), "outputs").get());
      WriteFst(labelled, fmt::format("{}/{}.fst", options_.keep_folder, name));
    }
    if (options_.on_stage)
      options_.on_stage(name, machine.NumStates(), fst::CountArcs(machine));
  }

  void Write(Names inputs, bool is_exact, const std::string& path) {
    for (Label label = 1; label < lexicon_.end_label(); ++label)
      inputs.push_back(PronunciationName(lexicon_, label));
    const GraphOrigin origin{
        model_.mixtures.Fingerprint(),
        options_.is_grammar ? kGrammarGraph : (is_exact ? "exact" : "epsilon"),
        options_.model_name};
    machine_.SetInputSymbols(
        ToSymbolTable(StringTable(inputs), GraphTitle(origin)).get());
    machine_.SetOutputSymbols(ToSymbolTable(lexicon_.words, "words").get());
    OutputFile file(path);
    file.WriteStream([&](std::ostream& stream) {
      fst::StdConstFst::WriteFst(
          machine_, stream,
          fst::FstWriteOptions(path, true, true, true, /*align=*/true,
                               /*stream_write=*/true));
    });
    file.Commit();
  }

  const AcousticModel& model_;
  const Lexicon& lexicon_;
  const StaticBuildOptions& options_;
  PhoneAlphabet alphabet_;
  Names words_;
  std::string stage_ = "P";
  fst::StdVectorFst machine_;
};

}  // namespace

void BuildStaticGraph(const AcousticModel& model, const Lexicon& lexicon,
                      const Grammar& grammar, const StaticBuildOptions& options,
                      const std::string& path) {
  MakeFstErrorsRecoverable();
  if (!options.keep_folder.empty()) CreateFolders(options.keep_folder);
  StaticBuilder builder(model, lexicon, options);
  try {
    builder.Build(grammar, path);
  } catch (const std::bad_alloc&) {
    builder.Free();
    Fail(
        "{}: stage {}: out of memory; shrink the model with 'lexivox lm "
        "convert --prune', use --backoff epsilon, or raise --max-memory",
        path, builder.stage());
  } catch (const Error& error) {
    Fail("{}: stage {}: {}", path, builder.stage(), error.what());
  }
}

}  // namespace lexivox
