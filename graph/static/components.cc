#include "graph/static/components.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

class ContextBuilder {
 public:
  ContextBuilder(const Topology& topology, const PhoneAlphabet& alphabet,
                 const InsertionCosts& costs)
      : topology_(topology), alphabet_(alphabet), costs_(costs) {}

  ContextMachines Build() {
    fst::StdVectorFst& h = result_.hmms;
    h.SetStart(h.AddState());
    h.SetFinal(0, 0);
    result_.hmm_names = result_.step_names = {kEpsilonWord};
    result_.steps = {{NonEmitting(kEpsilonSenone), 0}};
    for (int number = 0; number < alphabet_.num_auxiliaries(); ++number) {
      result_.hmm_names.push_back(fmt::format("#{}", number));
      h.AddArc(0, {StepLabel(result_.hmm_names.back(), result_.steps[0]),
                   1 + number, 0, 0});
    }
    end_ = result_.context.AddState();
    result_.context.SetFinal(end_, 0);
    result_.context.SetStart(StateOf({topology_.silence, 0, true, true}));
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
    for (size_t i = 0; i < contexts_.size(); ++i) AddContextArcs(contexts_[i]);
    return std::move(result_);
  }

 private:
  // The phone whose HMM waits for its right context.
  struct Context {
    PhoneId left;
    int symbol;  // 0 at the start.
    bool begins_word;
    bool ends_word;

    auto key() const { return std::tie(left, symbol, begins_word, ends_word); }
    bool operator<(const Context& other) const { return key() < other.key(); }
  };

  bool IsPhone(int symbol) const {
    return symbol > 0 && symbol < alphabet_.Filler(0);
  }
  PhoneId AsContext(int symbol) const {
    return IsPhone(symbol) ? symbol - 1 : topology_.silence;
  }

  int StateOf(Context context) {
    if (!IsPhone(context.symbol)) context.left = topology_.silence;
    const auto [entry, is_new] =
        context_states_.emplace(context, result_.context.NumStates());
    if (is_new) {
      result_.context.AddState();
      contexts_.push_back(context);
    }
    return entry->second;
  }

  void AddContextArcs(Context context) {
    fst::StdVectorFst& c = result_.context;
    const int state = StateOf(context);
    if (context.symbol == 0) {
      c.SetFinal(state, 0);
    } else if (context.ends_word) {
      c.AddArc(state, {HmmLabel(context, topology_.silence), 0, 0, end_});
    }
    const int end_symbol =
        context.ends_word ? alphabet_.Auxiliary(0)
                          : (IsPhone(context.symbol) ? alphabet_.Filler(0) : 0);
    for (int symbol = 1; symbol < end_symbol; ++symbol) {
      // No label at all would leave the machine with an input epsilon.
      const int label =
          context.symbol == 0 ? 2 : HmmLabel(context, AsContext(symbol));
      c.AddArc(state, {label, symbol, 0,
                       StateOf({AsContext(context.symbol), symbol,
                                context.ends_word, false})});
    }
    for (int number = 0; number < alphabet_.num_auxiliaries(); ++number) {
      const int symbol = alphabet_.Auxiliary(number);
      const bool is_half = symbol >= alphabet_.Half(0);
      if (!is_half && context.ends_word != (number == 0)) continue;
      c.AddArc(state, {1 + number, symbol, 0,
                       is_half ? state
                               : StateOf({context.left, context.symbol,
                                          context.begins_word, true})});
    }
  }

  int HmmLabel(Context context, PhoneId right) {
    const WordPosition position =
        context.ends_word
            ? (context.begins_word ? WordPosition::kSingle : WordPosition::kEnd)
            : (context.begins_word ? WordPosition::kBegin
                                   : WordPosition::kInternal);
    const bool is_phone = IsPhone(context.symbol);
    const PhoneId phone =
        is_phone ? context.symbol - 1
                 : alphabet_.fillers()[context.symbol - alphabet_.Filler(0)];
    const HmmId hmm =
        is_phone ? topology_.tying.Hmm({context.left, phone, right, position})
                 : topology_.FillerHmm(phone);
    const auto [entry, is_new] = hmm_labels_.emplace(
        std::make_tuple(context.symbol, hmm, context.ends_word),
        result_.hmm_names.size());
    if (is_new) {
      const std::string& name = alphabet_.names()[context.symbol];
      result_.hmm_names.push_back(
          fmt::format("{}_{}{}", name, hmm, context.ends_word ? "_end" : ""));
      const float insertion_cost =
          is_phone
              ? costs_.word
              : (phone == topology_.silence ? costs_.silence : costs_.noise);
      AddHmm(name, topology_.hmms.states[hmm], entry->second,
             context.ends_word ? std::optional(insertion_cost) : std::nullopt);
    }
    return entry->second;
  }

  int StepLabel(const std::string& name, GraphStep step) {
    const WordId label = step_labels_.Add(name);
    if (label == result_.steps.size()) {
      result_.steps.push_back(step);
      result_.step_names.push_back(name);
    }
    return static_cast<int>(label);
  }

  // The phone is part of the label, so that steps tell the phones that they
  // spell.
  int StepLabel(const std::string& phone, Emission emission, float cost) {
    return StepLabel(StepName(phone, {emission, cost}), {emission, cost});
  }

  // A state's cheapest way out is paid on entering it, so that in an HMM with
  // no skips the exit needs no arc of its own.
  float PrepaidCost(HmmStateId state) const {
    float least = kInfiniteCost;
    for (const HmmTransition& transition : topology_.hmms.transitions[state])
      least = std::min(least, transition.cost);
    return least;
  }

  void AddHmm(const std::string& phone, Span<HmmStateId> states, int label,
              std::optional<float> insertion_cost) {
    fst::StdVectorFst& h = result_.hmms;
    const bool ends_at_start =
        !insertion_cost &&
        topology_.hmms.transitions[states.back()].size() == 1 &&
        topology_.hmms.transitions[states.back()][0].to == states.size();
    std::vector<int> ids(states.size() + 1);
    for (size_t i = 0; i + (ends_at_start ? 1 : 0) < states.size(); ++i)
      ids[i] = h.AddState();
    const auto enter = [&](size_t position, float cost) {
      return StepLabel(phone, topology_.hmms.emissions[states[position]],
                       cost + PrepaidCost(states[position]));
    };
    h.AddArc(0, {enter(0, 0), label, 0, ids[0]});
    for (size_t position = 0; ids[position] != 0; ++position) {
      for (const HmmTransition& transition :
           topology_.hmms.transitions[states[position]]) {
        const float cost = transition.cost - PrepaidCost(states[position]);
        const int step =
            transition.to < states.size()
                ? enter(transition.to, cost)
                : StepLabel("",
                            NonEmitting(insertion_cost ? kWordEndSenone
                                                       : kEpsilonSenone),
                            cost + insertion_cost.value_or(0));
        h.AddArc(ids[position], {step, 0, 0, ids[transition.to]});
      }
    }
  }

  const Topology& topology_;
  const PhoneAlphabet& alphabet_;
  InsertionCosts costs_;
  ContextMachines result_;
  int end_ = 0;
  std::map<Context, int> context_states_;
  std::vector<Context> contexts_;
  std::map<std::tuple<int, HmmId, bool>, int> hmm_labels_;
  Vocabulary step_labels_;
};

}  // namespace

fst::StdVectorFst BuildPronunciations(const Lexicon& lexicon,
                                      const PhoneAlphabet& alphabet) {
  fst::StdVectorFst p;
  p.SetStart(p.AddState());
  p.SetFinal(0, 0);
  p.AddArc(
      0, {alphabet.Auxiliary(0), static_cast<int>(lexicon.words.size()), 0, 0});
  const int after_filler = p.AddState();
  p.AddArc(after_filler, {alphabet.Auxiliary(1), 0, 0, 0});
  for (size_t i = 0; i < alphabet.fillers().size(); ++i)
    p.AddArc(0, {alphabet.Filler(i), 0, 0, after_filler});
  // Shared endings keep P∘G far smaller, and determinizing would not share
  // them.
  std::map<std::pair<int, int>, int> endings;
  int after_first = 0;
  for (Label label = 1; label < lexicon.end_label(); ++label) {
    const Span<int> spelling = alphabet.Spelling(label);
    if (label == 1 || alphabet.Spelling(label - 1)[0] != spelling[0])
      p.AddArc(0, {spelling[0], 0, 0, after_first = p.AddState()});
    int state = 0;
    for (size_t i = spelling.size(); i-- > 2;) {
      const auto [entry, is_new] =
          endings.emplace(std::make_pair(spelling[i], state), p.NumStates());
      if (is_new) p.AddArc(p.AddState(), {spelling[i], 0, 0, state});
      state = entry->second;
    }
    p.AddArc(after_first,
             {spelling[1], static_cast<int>(lexicon.word_of[label]),
              lexicon.cost_of[label] / kNominalLmWeight, state});
  }
  return p;
}

ContextMachines BuildContextMachines(const Topology& topology,
                                     const PhoneAlphabet& alphabet,
                                     const InsertionCosts& costs) {
  return ContextBuilder(topology, alphabet, costs).Build();
}

}  // namespace lexivox
