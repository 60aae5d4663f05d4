#include "graph/static/static_graph.h"

#include <charconv>
#include <cmath>
#include <cstring>
#include <utility>

#include "base/file.h"
#include "base/gzip.h"
#include "graph/fst/fst_reader.h"

namespace lexivox {
namespace {

constexpr std::string_view kGraphMagic = "lexivox-graph";
constexpr std::string_view kGraphVersion = "1";
// No graph that we build has a longer run of epsilons than a model's backoffs
// and a tree node's halvings.
constexpr int kMostEpsilonsInARow = 40;
constexpr size_t kMostArcsOfAState = size_t{1} << 20;

using StoredState = ConstFstView::State;

template <class T>
T ItemAt(std::string_view bytes, size_t index) {
  T item;
  std::memcpy(static_cast<void*>(&item), bytes.data() + index * sizeof(T),
              sizeof(T));
  return item;
}

[[noreturn]] void RejectGraph(const std::string& name) {
  Fail("{}: the graph is damaged or was changed; build it again", name);
}

uint32_t ToIndex(std::string_view text, size_t size, const std::string& name) {
  const double number = ParseNumber(text).value_or(-1);
  if (number < 0 || number >= static_cast<double>(size)) RejectGraph(name);
  return static_cast<uint32_t>(number);
}

GraphOrigin ParseTitle(const FstFileHeader& header, const std::string& name) {
  const std::vector<std::string_view> fields = SplitFields(
      header.input_symbols ? std::string_view{header.input_symbols->name} : "");
  if (fields.size() < 2 || fields[0] != kGraphMagic || !header.output_symbols)
    Fail(
        "{}: is not a recognition graph; make one with 'lexivox graph build', "
        "or give an acceptor as --grammar",
        name);
  if (fields[1] != kGraphVersion || fields.size() < 4)
    Fail("{}: is a graph of a later format; upgrade Lexivox", name);
  if (!header.is_const)
    Fail("{}: cannot be mapped; convert it with 'fstconvert --fst_type=const'",
         name);
  GraphOrigin origin{0, std::string(fields[3]),
                     fields.size() > 4 ? std::string(fields[4].data()) : ""};
  std::from_chars(fields[2].data(), fields[2].data() + fields[2].size(),
                  origin.model_fingerprint, 16);
  return origin;
}

GraphStep ParseStep(std::string_view symbol, const std::string& name) {
  const std::vector<std::string_view> parts = SplitAt(symbol, ':');
  if (parts.size() == 1) return {NonEmitting(kEpsilonSenone), 0};
  const double cost = ParseNumber(parts.back()).value_or(kInfiniteCost);
  if (std::abs(cost) > 1e6) RejectGraph(name);
  if (parts.size() < 4)
    return {NonEmitting(parts[0] == "end" ? kWordEndSenone : kEpsilonSenone),
            static_cast<float>(cost)};
  const double loop_cost = ParseNumber(parts.end()[-2]).value_or(-1);
  if (loop_cost < 0) RejectGraph(name);
  return {{static_cast<SenoneId>(ToIndex(parts.end()[-3], kMaxSenones, name)),
           LoopCost(static_cast<float>(loop_cost))},
          static_cast<float>(cost)};
}

}  // namespace

std::string StepName(const std::string& phone, GraphStep step) {
  if (step.emission.senone < 0)
    return fmt::format("{}:{}",
                       step.emission.senone == kWordEndSenone ? "end" : "exit",
                       step.cost);
  return fmt::format("{}:{}:{}:{}", phone, step.emission.senone,
                     step.emission.loop.value(), step.cost);
}

std::string PronunciationName(const Lexicon& lexicon, Label label) {
  std::string name = fmt::format("={}={}", label, lexicon.word_of[label]);
  for (const PhoneId phone : lexicon.phones[label])
    name += fmt::format("={}", phone);
  return name;
}

std::string GraphTitle(const GraphOrigin& origin) {
  return fmt::format("{} {} {:016x} {} {}", kGraphMagic, kGraphVersion,
                     origin.model_fingerprint, origin.kind, origin.model_name);
}

StaticGraphFile::StaticGraphFile(Array<char> file_bytes, std::string file_name)
    : bytes(std::move(file_bytes)), name(std::move(file_name)) {
  BinaryReader reader(BytesOf<char>(bytes), name);
  const FstFileHeader header = ReadFstHeader(&reader);
  origin = ParseTitle(header, name);
  const ConstFstView body = ReadConstFstBody(header, &reader);
  start = header.start;
  num_states = header.num_states;
  num_arcs = header.num_arcs;
  states = body.states;
  arcs = body.arcs;

  std::vector<std::string> words;
  for (const auto& [key, word] : header.output_symbols->entries) {
    if (key != static_cast<int64_t>(words.size())) RejectGraph(name);
    words.emplace_back(word);
  }
  std::vector<std::vector<Pronunciation>> pronunciations(words.size());
  for (const auto& [key, symbol] : header.input_symbols->entries) {
    if (!StartsWith(symbol, "=") ||
        symbol.find(':') != std::string_view::npos) {
      if (key != static_cast<int64_t>(steps.size())) RejectGraph(name);
      steps.push_back(ParseStep(symbol, name));
      continue;
    }
    const std::vector<std::string_view> parts = SplitAt(symbol, '=');
    if (parts.size() < 4 || parts.size() > 3 + kMaxWordPhones)
      RejectGraph(name);
    Pronunciation& pronunciation =
        pronunciations[ToIndex(parts[2], words.size(), name)].emplace_back();
    for (size_t i = 3; i < parts.size(); ++i)
      pronunciation.phones.push_back(ToIndex(parts[i], kMaxPhones, name));
  }
  lexicon = BuildLexicon(StringTable(words), pronunciations);
}

StaticGraphFile StaticGraphFile::Open(const std::string& path) {
  const File file = File::OpenForReading(path);
  if (!file.IsRegular())
    Fail("{}: cannot be mapped; save the graph to a file", file.name());
  if (!IsGzip(file.ReadAt(0, 2))) return {file.Map(), file.name()};
  const std::string bytes = ReadWholeFile(path);
  return {std::vector<char>(bytes.begin(), bytes.end()), file.name()};
}

void StaticGraphFile::CheckModel(const Topology& topology,
                                 const std::string& model_name) const {
  if (origin.model_fingerprint != topology.fingerprint) {
    Fail(
        "{}: was built for the acoustic model {}, which differs from {}; give "
        "that one as --model, or build the graph again",
        name, origin.model_name, model_name);
  }
  for (const GraphStep& step : steps) {
    if (step.emission.senone >= static_cast<int>(topology.num_senones))
      RejectGraph(name);
  }
  for (const PhoneId phone : lexicon.phones.items()) {
    if (phone >= topology.phone_names.size()) RejectGraph(name);
  }
}

float StaticGraph::FinalLmCost(SearchState state) const {
  const float cost =
      ItemAt<StoredState>(file_.states, static_cast<uint32_t>(state))
          .final_cost;
  return std::abs(cost) < 1e6F ? cost : kInfiniteCost;
}

// Looks for a final state behind the rest of the pause.
bool StaticGraph::CanEnd(SearchState state) const {
  constexpr size_t kMostStatesTried = 64;
  std::vector<SearchState> states = {state};
  std::vector<SearchArc> arcs;
  for (size_t i = 0; i < std::min(states.size(), kMostStatesTried); ++i) {
    arcs.clear();
    Expand(states[i], &arcs);
    for (const SearchArc& arc : arcs) {
      if (arc.emission.senone != kWordEndSenone) {
        states.push_back(states[i] ^ arc.step);
      } else if (FinalLmCost(states[i] ^ arc.step) != kInfiniteCost) {
        return true;
      }
    }
  }
  return false;
}

void StaticGraph::Prefetch(Span<SearchState> states) const {
  for (const SearchState state : states)
    __builtin_prefetch(file_.states.data() +
                       static_cast<uint32_t>(state) * sizeof(StoredState));
  for (const SearchState state : states) {
    const size_t first_arc =
        ItemAt<StoredState>(file_.states, static_cast<uint32_t>(state))
            .first_arc;
    __builtin_prefetch(file_.arcs.data() + std::min(first_arc, file_.num_arcs) *
                                               sizeof(fst::StdArc));
  }
}

void StaticGraph::Expand(SearchState state,
                         std::vector<SearchArc>* arcs) const {
  AddArcs(state, static_cast<uint32_t>(state), {}, 0, arcs);
}

// Epsilon arcs are folded into those behind them, so the search never sees
// them.
void StaticGraph::AddArcs(SearchState source, uint32_t state, SearchArc so_far,
                          int depth, std::vector<SearchArc>* arcs) const {
  const auto stored = ItemAt<StoredState>(file_.states, state);
  if (size_t{stored.first_arc} + stored.num_arcs > file_.num_arcs ||
      depth > kMostEpsilonsInARow || arcs->size() > kMostArcsOfAState)
    RejectGraph(file_.name);
  for (size_t i = 0; i < stored.num_arcs; ++i) {
    const auto arc = ItemAt<fst::StdArc>(file_.arcs, stored.first_arc + i);
    const auto next = static_cast<uint32_t>(arc.nextstate);
    const auto word = static_cast<WordId>(arc.olabel);
    const bool has_word =
        word != kNoLabel && word < file_.lexicon.labels.size() &&
        !file_.lexicon.labels[word].empty() && so_far.label == kNoLabel;
    if (next >= file_.num_states ||
        static_cast<uint32_t>(arc.ilabel) >= file_.steps.size() ||
        (word != kNoLabel && !has_word) ||
        !(std::abs(arc.weight.Value()) < 1e6F))
      RejectGraph(file_.name);
    const GraphStep& step = file_.steps[arc.ilabel];
    uint32_t emission_bits = 0;
    std::memcpy(&emission_bits, &step.emission, sizeof(emission_bits));
    const SearchArc extended{
        source ^ (SearchState{emission_bits} << 32 | next),
        so_far.cost + step.cost + lm_weight_ * arc.weight.Value(),
        so_far.lm_cost + arc.weight.Value(),
        has_word ? file_.lexicon.labels[word][0] : so_far.label,
        0,
        step.emission};
    if (step.emission.senone == kEpsilonSenone) {
      AddArcs(source, next, extended, depth + 1, arcs);
    } else {
      arcs->push_back(extended);
    }
  }
}

}  // namespace lexivox
