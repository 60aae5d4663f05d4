#include "tests/support/openfst_oracle.h"

#include <fst/arcsort.h>
#include <fst/compose.h>
#include <fst/determinize.h>
#include <fst/randequivalent.h>
#include <fst/rmepsilon.h>

#include <map>

#include "graph/fst/acceptor_fst.h"

namespace lexivox {
namespace {

constexpr int kOracleFailureLabel = 1 << 20;
// On the HMM side of C and on its phone side.
constexpr int kBoundaryLabel = 1;

int PhoneLabel(PhoneId phone, WordPosition position) {
  return 2 + phone * static_cast<int>(kNumWordPositions) +
         static_cast<int>(position);
}
int HmmLabel(HmmId hmm) { return 2 + static_cast<int>(hmm); }

fst::StdVectorFst LoopState() {
  fst::StdVectorFst machine;
  machine.SetStart(machine.AddState());
  machine.SetFinal(0, 0);
  return machine;
}

fst::StdVectorFst PlainH(const HmmSet& hmms, bool with_self_loops) {
  fst::StdVectorFst h = LoopState();
  h.AddArc(0, {kWordEndInput, kBoundaryLabel, 0, 0});
  for (HmmId hmm = 0; hmm < hmms.states.size(); ++hmm) {
    const Span<HmmStateId> states = hmms.states[hmm];
    const int first = h.NumStates();
    h.AddStates(states.size());
    const auto input = [&](size_t position) {
      return InputLabelOf(hmms.emissions[states[position]].senone);
    };
    h.AddArc(0, {input(0), HmmLabel(hmm), 0, first});
    for (int position = 0; position < static_cast<int>(states.size());
         ++position) {
      if (with_self_loops)
        h.AddArc(
            first + position,
            {input(position), 0, hmms.emissions[states[position]].loop.value(),
             first + position});
      for (const HmmTransition& step : hmms.transitions[states[position]]) {
        const bool exits = step.to == states.size();
        h.AddArc(first + position,
                 {exits ? 0 : input(step.to), 0, step.cost,
                  exits ? 0 : first + static_cast<int>(step.to)});
      }
    }
  }
  return h;
}

// A state is the last phone and a guess at the next, with any filler as
// silence.
fst::StdVectorFst PlainC(const Topology& model) {
  const auto size = static_cast<PhoneId>(model.phone_names.size());
  const auto state_of = [size](PhoneId last, PhoneId next) {
    return last * size + next;
  };
  fst::StdVectorFst c;
  c.AddStates(size_t{size} * size);
  c.SetStart(c.AddState());
  for (PhoneId left = 0; left < size; ++left) {
    c.AddArc(c.Start(), {0, 0, 0, state_of(model.silence, left)});
    c.SetFinal(state_of(left, model.silence), 0);
    for (PhoneId centre = 0; centre < size; ++centre) {
      const bool is_filler =
          centre == model.silence || centre == model.noises[0];
      c.AddArc(state_of(left, centre),
               {kBoundaryLabel, kBoundaryLabel, 0, state_of(left, centre)});
      for (PhoneId right = 0; right < size; ++right) {
        for (const WordPosition position :
             {WordPosition::kBegin, WordPosition::kInternal, WordPosition::kEnd,
              WordPosition::kSingle}) {
          const HmmId hmm =
              is_filler ? model.FillerHmm(centre)
                        : model.tying.Hmm({left, centre, right, position});
          const PhoneId context = is_filler ? model.silence : centre;
          c.AddArc(state_of(left, context),
                   {HmmLabel(hmm), PhoneLabel(centre, position), 0,
                    state_of(context, right)});
        }
      }
    }
  }
  return c;
}

fst::StdVectorFst PlainL(const Topology& model, const Lexicon& lexicon,
                         const InsertionCosts& costs) {
  fst::StdVectorFst l;
  l.AddStates(2);
  l.SetStart(0);
  l.SetFinal(1, 0);
  l.AddArc(0, {kBoundaryLabel, 0, 0, 1});
  const auto add = [&](Span<PhoneId> phones, int word, float cost) {
    int state = 1;
    for (size_t i = 0; i < phones.size(); ++i) {
      const int next = i + 1 == phones.size() ? 0 : l.AddState();
      l.AddArc(state, {PhoneLabel(phones[i], PositionInWord(i, phones.size())),
                       i == 0 ? word : 0, i == 0 ? cost : 0, next});
      state = next;
    }
  };
  add({&model.silence, 1}, 0, costs.silence);
  add(model.noises, 0, costs.noise);
  for (Label label = 1; label < lexicon.end_label(); ++label)
    add(lexicon.phones[label], static_cast<int>(lexicon.word_of[label]),
        costs.word + lexicon.cost_of[label]);
  return l;
}

template <class Arc>
fst::VectorFst<Arc> Composed(fst::VectorFst<Arc> first,
                             const fst::Fst<Arc>& second) {
  fst::ArcSort(&first, fst::OLabelCompare<Arc>());
  fst::VectorFst<Arc> result;
  fst::Compose(first, second, &result);
  return result;
}

fst::StdVectorFst ComposedWithFailures(const fst::StdVectorFst& first,
                                       const Acceptor& acceptor) {
  using Matcher = fst::PhiMatcher<fst::SortedMatcher<fst::StdFst>>;
  const AcceptorFst<fst::StdArc> g(acceptor, kOracleFailureLabel);
  fst::ComposeFstOptions<fst::StdArc, Matcher> options;
  options.matcher1 = new Matcher(first, fst::MATCH_NONE);
  options.matcher2 = new Matcher(g, fst::MATCH_INPUT, kOracleFailureLabel);
  return fst::StdVectorFst(fst::StdComposeFst(first, g, options));
}

template <class Arc>
fst::VectorFst<Arc> Chain(const std::vector<Label>& words) {
  fst::VectorFst<Arc> chain;
  chain.SetStart(chain.AddState());
  for (const Label word : words) {
    const int next = chain.AddState();
    chain.AddArc(next - 1, Arc(word, word, Arc::Weight::One(), next));
  }
  chain.SetFinal(chain.NumStates() - 1, Arc::Weight::One());
  return chain;
}

template <class Graph>
fst::StdVectorFst ExpandGraph(Graph graph, const Lexicon& lexicon,
                              bool lm_costs_only) {
  fst::StdVectorFst machine = LoopState();
  std::vector<SearchState> states = {graph.Start()};
  std::map<SearchState, int> ids = {{graph.Start(), 0}};
  for (int id = 0; id < machine.NumStates(); ++id) {
    machine.SetFinal(id, graph.FinalLmCost(states[id]));
    std::vector<SearchArc> arcs;
    for (const SearchArc* arc = graph.StoredArcs(states[id]); arc != nullptr;
         arc = arc->is_last != 0 ? nullptr : arc + 1)
      arcs.push_back(*arc);
    if (arcs.empty()) graph.Expand(states[id], &arcs);
    for (const SearchArc& arc : arcs) {
      const auto [target, is_new] =
          ids.emplace(states[id] ^ arc.step, machine.NumStates());
      if (is_new) {
        states.push_back(target->first);
        machine.AddState();
      }
      machine.AddArc(id,
                     {InputLabelOf(arc.emission.senone),
                      static_cast<int>(lexicon.word_of[arc.label]),
                      lm_costs_only ? arc.lm_cost : arc.cost, target->second});
    }
  }
  fst::ArcSort(&machine, fst::StdOLabelCompare());
  return machine;
}

}  // namespace

fst::StdVectorFst ComposeCascade(const Topology& model, const Lexicon& lexicon,
                                 const InsertionCosts& costs,
                                 const Acceptor& acceptor,
                                 bool with_self_loops) {
  return Composed(
      PlainH(model.hmms, with_self_loops),
      Composed(PlainC(model),
               ComposedWithFailures(PlainL(model, lexicon, costs), acceptor)));
}

fst::StdVectorFst ExpandInFull(const GraphParts& parts,
                               const CompositionOptions& options,
                               bool lm_costs_only) {
  return ExpandGraph(LazyGraph(parts, 1, options), parts.lexicon,
                     lm_costs_only);
}

fst::StdVectorFst ExpandInFull(const StaticGraphFile& file,
                               bool lm_costs_only) {
  fst::StdVectorFst machine =
      ExpandGraph(StaticGraph(file, 1), file.lexicon, lm_costs_only);
  // The other machines read a word end before the first word.
  const int start = machine.AddState();
  machine.AddArc(start, {kWordEndInput, 0, 0, machine.Start()});
  machine.SetStart(start);
  return machine;
}

bool AreEquivalent(const fst::StdVectorFst& first,
                   const fst::StdVectorFst& second, int seed) {
  return fst::RandEquivalent(first, second, /*num_paths=*/25, /*delta=*/0.01F,
                             seed, /*max_length=*/60);
}

int CountDeadEnds(fst::StdVectorFst machine) {
  const int num_states = machine.NumStates();
  fst::Connect(&machine);
  return num_states - machine.NumStates();
}

float CostOfOutput(const fst::StdVectorFst& machine,
                   const std::vector<Label>& words) {
  return fst::ShortestDistance(Composed(machine, Chain<fst::StdArc>(words)))
      .Value();
}

float CostThroughOpenFst(const Acceptor& acceptor, BackoffEncoding encoding,
                         const std::vector<Label>& words) {
  if (encoding == BackoffEncoding::kFailure)
    return fst::ShortestDistance(
               ComposedWithFailures(Chain<fst::StdArc>(words), acceptor))
        .Value();
  if (encoding == BackoffEncoding::kEpsilon)
    return fst::ShortestDistance(Composed(Chain<fst::StdArc>(words),
                                          AcceptorFst<fst::StdArc>(acceptor)))
        .Value();
  fst::VectorFst<PairArc> paths =
      Composed(Chain<PairArc>(words), AcceptorFst<PairArc>(acceptor));
  fst::RmEpsilon(&paths);
  const fst::DeterminizeFst<PairArc> path(
      paths, nullptr, nullptr, fst::DeterminizeFstOptions<PairArc>(1e-6F));
  float cost = 0;
  int state = path.Start();
  for (size_t i = 0; i < words.size(); ++i) {
    const PairArc arc =
        fst::ArcIterator<fst::Fst<PairArc>>(path, state).Value();
    cost += arc.weight.Value2().Value();
    state = arc.nextstate;
  }
  return cost + path.Final(state).Value2().Value();
}

}  // namespace lexivox
