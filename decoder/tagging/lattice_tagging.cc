#include "decoder/tagging/lattice_tagging.h"

#include <fst/concat.h>
#include <fst/prune.h>
#include <fst/rmepsilon.h>

#include <map>

#include "decoder/lattice/lattice_fst.h"
#include "graph/fst/apply_acceptor.h"
#include "graph/fst/convert_arcs.h"
#include "graph/fst/fst_file.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

// One way to tag all the tokens of a word.
struct WordReading {
  std::vector<Label> states;
  std::string tag;
  float cost = 0;
  int pair_label = 0;
};

std::vector<WordReading> ReadingsOf(const std::vector<std::string>& tokens,
                                    const Tagger& tagger) {
  std::vector<WordReading> readings(1);
  for (const std::string& token : tokens) {
    std::vector<WordReading> longer;
    for (const Tagger::Reading& next : tagger.Readings(token)) {
      for (WordReading reading : readings) {
        reading.tag.append(reading.states.empty() ? "" : "+")
            .append(tagger.TagOf(next.state));
        reading.states.push_back(next.state);
        reading.cost += next.cost;
        longer.push_back(std::move(reading));
      }
    }
    readings.swap(longer);
  }
  return readings;
}

// L ∘ T: reads a label for each word:tag pair and writes the tagger's states.
class PairLattice {
 public:
  PairLattice(const Lattice& lattice, const Tagger& tagger, bool tokenize) {
    fst::StdVectorFst words = LatticeToFst(lattice).machine;
    fst::RmEpsilon(&words);
    machine_ = words;
    std::map<int, std::vector<WordReading>> readings;
    for (int state = 0; state < words.NumStates(); ++state) {
      machine_.DeleteArcs(state);
      for (const fst::StdArc& arc : ArcsOf(words, state)) {
        std::vector<WordReading>& own = readings[arc.ilabel];
        if (own.empty()) {
          const std::string word(lattice.words[arc.ilabel]);
          own = ReadingsOf(
              tokenize ? tagger.Tokenize(word) : std::vector<std::string>{word},
              tagger);
          for (WordReading& reading : own)
            reading.pair_label = AddPair(arc.ilabel, reading.tag);
        }
        for (const WordReading& reading : own) AddReading(state, arc, reading);
      }
    }
  }

  const fst::StdVectorFst& machine() const { return machine_; }
  StringTable tags() const { return tags_.ToTable(); }
  fst::StdArc Decode(const fst::StdArc& arc) const {
    return {pairs_[arc.ilabel].first, pairs_[arc.ilabel].second, arc.weight,
            arc.nextstate};
  }

 private:
  int AddPair(int word, const std::string& tag) {
    pairs_.emplace_back(word, tags_.Add(tag));
    return static_cast<int>(pairs_.size()) - 1;
  }

  void AddReading(int state, const fst::StdArc& arc,
                  const WordReading& reading) {
    for (size_t i = 0; i < reading.states.size(); ++i) {
      const int next =
          i + 1 == reading.states.size() ? arc.nextstate : machine_.AddState();
      machine_.AddArc(
          state,
          {i == 0 ? reading.pair_label : 0, static_cast<int>(reading.states[i]),
           i == 0 ? arc.weight.Value() + reading.cost : 0, next});
      state = next;
    }
  }

  fst::StdVectorFst machine_;
  std::vector<std::pair<int, int>> pairs_ = {{0, 0}};
  Vocabulary tags_;
};

LabelledFst TagUtterance(Lattice lattice, const Tagger& tagger,
                         const TaggingOptions& options) {
  const auto attempt = [&](size_t budget) -> std::optional<LabelledFst> {
    const std::optional<LabelledFst> all =
        AllTaggings(lattice, tagger, options);
    const std::optional<fst::StdVectorFst> best =
        all ? KeepBestTaggings(all->machine, options.recovery, budget)
            : std::nullopt;
    if (!best) return std::nullopt;
    return LabelledFst{*best, all->inputs, all->outputs};
  };
  return WithinBudget(
      attempt, [&](float beam) { lattice.Prune(beam * lattice.lm_weight); },
      options.budget, options.warn);
}

}  // namespace

std::optional<LabelledFst> AllTaggings(const Lattice& lattice,
                                       const Tagger& tagger,
                                       const TaggingOptions& options) {
  // Composition comes before any budget is checked, and multiplies the arcs.
  if (lattice.arcs.size() > options.budget / 100) return std::nullopt;
  MakeFstErrorsRecoverable();
  const PairLattice pairs(lattice, tagger, options.tokenize);
  const std::optional<fst::StdVectorFst> scored =
      ApplyAcceptor(pairs.machine(), tagger.transitions(),
                    BackoffEncoding::kLexicographic, options.budget);
  if (!scored) return std::nullopt;
  return LabelledFst{
      ConvertArcs<fst::StdArc>(
          *scored, [&](const fst::StdArc& arc) { return pairs.Decode(arc); }),
      lattice.words, pairs.tags()};
}

LabelledFst TagLattice(const Lattice& lattice, const Tagger& tagger,
                       const TaggingOptions& options) {
  fst::StdVectorFst whole;
  Vocabulary tags;
  for (Lattice& utterance : SplitUtterances(lattice)) {
    const LabelledFst part =
        TagUtterance(std::move(utterance), tagger, options);
    const fst::StdVectorFst renumbered =
        ConvertArcs<fst::StdArc>(part.machine, [&](const fst::StdArc& arc) {
          return fst::StdArc(
              arc.ilabel, static_cast<int>(tags.Add(part.outputs[arc.olabel])),
              arc.weight, arc.nextstate);
        });
    if (whole.NumStates() == 0) {
      whole = renumbered;
    } else {
      fst::Concat(&whole, renumbered);
    }
  }
  return {whole, lattice.words, tags.ToTable()};
}

LabelledFst DeterminizeTags(LabelledFst tagged, const TaggingOptions& options) {
  fst::StdVectorFst& machine = tagged.machine;
  LatticeFromFst(tagged);  // Throws unless it is acyclic and has a path.
  MakeFstErrorsRecoverable();
  fst::Connect(&machine);
  fst::RmEpsilon(&machine);
  if (machine.Properties(fst::kIEpsilons, true) != 0)
    Fail("an arc has a tag and no word");
  machine = WithinBudget(
      [&](size_t budget) {
        return KeepBestTaggings(machine, options.recovery, budget);
      },
      [&](float beam) { fst::Prune(&machine, beam + 0.01F); }, options.budget,
      options.warn);
  return tagged;
}

std::vector<std::string> TagSentence(const std::vector<std::string>& words,
                                     const Tagger& tagger,
                                     const TaggingOptions& options) {
  Lattice lattice;
  Vocabulary vocabulary;
  lattice.AddState(0);
  for (const std::string& word : words) {
    const LatticeState from = lattice.end();
    lattice.arcs.push_back({from, lattice.AddState(0),
                            vocabulary.Add(word == kEpsilonWord ? "<>" : word),
                            0, 0});
  }
  lattice.words = vocabulary.ToTable();
  const LabelledFst path = TagUtterance(std::move(lattice), tagger, options);
  std::vector<std::string> tags;
  for (int state = path.machine.Start();
       state != fst::kNoStateId && path.machine.NumArcs(state) > 0;
       state = ArcsOf(path.machine, state)[0].nextstate) {
    tags.emplace_back(path.outputs[ArcsOf(path.machine, state)[0].olabel]);
  }
  if (tags.size() != words.size())
    Fail("the tagger's states do not fit its words; train it again");
  return tags;
}

}  // namespace lexivox
