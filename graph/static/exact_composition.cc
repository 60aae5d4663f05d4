#include "graph/static/exact_composition.h"

#include <map>
#include <tuple>

#include "acoustic/calibration.h"
#include "base/archive.h"
#include "base/id_table.h"
#include "graph/static/composition.h"
#include "graph/static/undercutting.h"

namespace lexivox {
namespace {

class ExactComposer {
 public:
  ExactComposer(const Lexicon& lexicon, const PhoneAlphabet& alphabet,
                const Acceptor& word_acceptor)
      : lexicon_(lexicon),
        alphabet_(alphabet),
        acceptor_(word_acceptor.Relabel(lexicon.labels)),
        undercutting_(UndercuttingArcs(acceptor_)) {
    for (const uint32_t arc : undercutting_.items()) bans_.Add(arc);
  }

  Machine Compose() {
    StateAfter({}, acceptor_.start());
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
    for (size_t state = 0; state < places_.size(); ++state) {
      const Place place = places_[state];
      float final_cost = kInfiniteCost;
      if (place.ending == kInTree) {
        AddTreeArcs(place);
      } else if (place.ending == kEnded) {
        AddTreeArcs(RootOf(place.history, {}));
        AddFillers(place.history);
        final_cost = acceptor_.FinalCost(place.history);
      } else {
        const auto [symbol, rest] = endings_[place.ending];
        result_.AddArc(
            {symbol, 0, 0, StateOf({place.history, rest, {}, 0, {}})});
      }
      result_.EndState(final_cost);
      result_.SortLastState(&Machine::Arc::input);
    }
    return std::move(result_);
  }

 private:
  static constexpr int kInTree = -2;
  static constexpr int kEnded = -1;
  // A node is cut in halves if it has this many children for each that holds a
  // ban.
  static constexpr size_t kChildrenForEachTouched = 4;

  using BanRange = ArcRange;  // Of `bans_`.

  struct Place {
    AcceptorState history;  // In a tree, only its root has one.
    int ending;  // What is left to read of a word that has been written.
    // In a tree: the words below, which agree in their first `depth` symbols.
    ArcRange arcs;
    uint32_t depth;
    BanRange bans;

    auto key() const {
      return std::tie(history, ending, arcs.begin, arcs.end, depth);
    }
  };

  Span<uint32_t> Banned(BanRange bans) const {
    return bans_.Slice(bans.begin, bans.end);
  }

  BanRange BansWithin(BanRange bans, ArcRange arcs) const {
    const Span<uint32_t> all = Banned(bans);
    const auto place_of = [&](uint32_t arc) {
      return static_cast<uint32_t>(
          bans.begin +
          (std::lower_bound(all.begin(), all.end(), arc) - all.begin()));
    };
    return {place_of(arcs.begin), place_of(arcs.end)};
  }

  int StateOf(const Place& place) {
    const std::string_view banned = BytesOf(Banned(place.bans));
    uint64_t hash =
        AddToHash(HashBytes(banned, place.depth),
                  uint64_t{place.arcs.begin} << 32 | place.arcs.end);
    hash = AddToHash(hash, uint64_t{place.history} << 32 |
                               static_cast<uint32_t>(place.ending));
    const auto new_id = static_cast<int>(places_.size());
    const int id = ids_.FindOrAdd(hash, new_id, [&](int known) {
      return places_[known].key() == place.key() &&
             BytesOf(Banned(places_[known].bans)) == banned;
    });
    if (id == new_id) places_.Add(place);
    return id;
  }

  int EndingOf(Span<int> symbols) {
    if (symbols.empty()) return kEnded;
    const std::pair<int, int> ending(
        symbols[0], EndingOf(symbols.Slice(1, symbols.size())));
    const auto [entry, is_new] =
        ending_ids_.try_emplace(ending, endings_.size());
    if (is_new) endings_.push_back(ending);
    return entry->second;
  }

  int StateAfter(Span<int> symbols, AcceptorState history) {
    return StateOf({history, EndingOf(symbols), {}, 0, {}});
  }

  Place RootOf(AcceptorState history, BanRange bans) const {
    return {history, kInTree, acceptor_.arcs(history), 0, bans};
  }

  Place PartOf(const Place& place, ArcRange arcs, uint32_t depth) const {
    return {kNoAcceptorState, kInTree, arcs, depth,
            BansWithin(place.bans, arcs)};
  }

  int SymbolAt(uint32_t arc, uint32_t depth) const {
    return alphabet_.Spelling(acceptor_.label(arc))[depth];
  }

  std::vector<Place> ChildrenOf(const Place& place) const {
    std::vector<Place> children;
    for (uint32_t first = place.arcs.begin; first < place.arcs.end;) {
      const int symbol = SymbolAt(first, place.depth);
      uint32_t last = first;
      for (uint32_t size = place.arcs.end - first; size > 1; size -= size / 2)
        last += SymbolAt(last + size / 2, place.depth) == symbol ? size / 2 : 0;
      children.push_back(PartOf(place, {first, last + 1}, place.depth + 1));
      first = last + 1;
    }
    return children;
  }

  void AddTreeArcs(const Place& place) {
    if (place.history != kNoAcceptorState) AddBackoff(place);
    const std::vector<Place> children = ChildrenOf(place);
    const size_t num_touched =
        std::count_if(children.begin(), children.end(),
                      [](const Place& child) { return !child.bans.empty(); });
    if (num_touched == 0 ||
        children.size() <= kChildrenForEachTouched * num_touched) {
      for (const Place& child : children) AddChild(child);
      return;
    }
    const uint32_t middle = children[children.size() / 2].arcs.begin;
    const ArcRange halves[] = {{place.arcs.begin, middle},
                               {middle, place.arcs.end}};
    for (const int half : {0, 1})
      result_.AddArc({alphabet_.Half(half), 0, 0,
                      StateOf(PartOf(place, halves[half], place.depth))});
  }

  // As in P̃, a word is not written before its second symbol.
  void AddChild(const Place& child) {
    const uint32_t num_words = child.arcs.size() - child.bans.size();
    const int symbol = SymbolAt(child.arcs.begin, child.depth - 1);
    if (num_words == 0) return;
    if (num_words > 1 || child.depth == 1)
      return result_.AddArc({symbol, 0, 0, StateOf(child)});
    uint32_t arc = child.arcs.begin;
    for (const uint32_t banned : Banned(child.bans))
      arc += banned == arc ? 1 : 0;
    const Label label = acceptor_.label(arc);
    const Span<int> spelling = alphabet_.Spelling(label);
    result_.AddArc(
        {symbol, static_cast<int>(lexicon_.word_of[label]),
         acceptor_.cost(arc) + lexicon_.cost_of[label] / kNominalLmWeight,
         StateAfter(spelling.Slice(child.depth, spelling.size()),
                    acceptor_.next(arc))});
  }

  void AddBackoff(const Place& root) {
    const AcceptorState shorter = acceptor_.backoff(root.history);
    if (shorter == kNoAcceptorState) return;
    const Span<uint32_t> own = undercutting_[root.history];
    const auto first_own =
        static_cast<uint32_t>(own.data() - undercutting_.items().data());
    BanRange bans{first_own, static_cast<uint32_t>(first_own + own.size())};
    const Span<uint32_t> inherited =
        Banned(BansWithin(root.bans, {0, root.arcs.begin}));
    if (!std::includes(own.begin(), own.end(), inherited.begin(),
                       inherited.end())) {
      std::vector<uint32_t> all;
      std::set_union(own.begin(), own.end(), inherited.begin(), inherited.end(),
                     std::back_inserter(all));
      bans.begin = bans_.size();
      for (const uint32_t arc : all) bans_.Add(arc);
      bans.end = bans_.size();
    }
    result_.AddArc({alphabet_.Auxiliary(0), 0,
                    acceptor_.backoff_cost(root.history),
                    StateOf(RootOf(shorter, bans))});
  }

  void AddFillers(AcceptorState history) {
    const int end_symbol = alphabet_.Auxiliary(1);
    for (size_t i = 0; i < alphabet_.fillers().size(); ++i)
      result_.AddArc(
          {alphabet_.Filler(i), 0, 0, StateAfter({&end_symbol, 1}, history)});
  }

  const Lexicon& lexicon_;
  const PhoneAlphabet& alphabet_;
  Acceptor acceptor_;
  RaggedArray<uint32_t> undercutting_;
  // Sorted runs of arcs. Those of `undercutting_` come first.
  GrowingArray<uint32_t> bans_;
  // A symbol, and the ending that follows.
  std::vector<std::pair<int, int>> endings_;
  std::map<std::pair<int, int>, int> ending_ids_;
  GrowingArray<Place> places_;
  IdTable ids_;
  Machine result_;
};

}  // namespace

Machine ComposeExactly(const Lexicon& lexicon, const PhoneAlphabet& alphabet,
                       const Acceptor& word_acceptor) {
  Machine machine = ExactComposer(lexicon, alphabet, word_acceptor).Compose();
  return Trimmed(std::move(machine));
}

}  // namespace lexivox
