#include "graph/grammars/jsgf.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "graph/fst/convert_arcs.h"
#include "graph/fst/fst_reader.h"
#include "graph/fst/vocabulary.h"
#include "graph/grammars/compaction.h"
#include "graph/grammars/jsgf_rules.h"
#include "graph/grammars/openfst_grammar.h"

namespace lexivox {
namespace {

constexpr size_t kMaxJsgfSteps = 5000000;

SlotParser::Tag ParseTag(std::string_view text) {
  const size_t sign = text.find('=');
  SlotParser::Tag tag{std::string(Trim(text.substr(0, sign))), std::nullopt};
  if (sign != std::string_view::npos) tag.value = Trim(text.substr(sign + 1));
  return tag;
}

// Whether it is one sequence of words, with or without tags.
bool IsPhrase(const JsgfExpansion& node) {
  using Kind = JsgfExpansion::Kind;
  if (node.kind == Kind::kWord) return node.name != kAnyWord;
  const bool is_straight =
      node.kind == Kind::kSequence || node.kind == Kind::kTagged ||
      (node.kind == Kind::kAlternatives && node.parts.size() == 1);
  return is_straight && node.weight > 0 && !node.parts.empty() &&
         std::all_of(node.parts.begin(), node.parts.end(), IsPhrase);
}

bool IsLongList(const JsgfExpansion& rule) {
  constexpr size_t kLeastPhrases = 4;
  return rule.parts.size() >= kLeastPhrases &&
         std::all_of(rule.parts.begin(), rule.parts.end(), IsPhrase);
}

double MostWeight(const JsgfExpansion& alternatives) {
  double most = 0;
  for (const JsgfExpansion& part : alternatives.parts)
    most = std::max(most, part.weight);
  return most;
}

fst::StdVectorFst AcceptorOfList(const SlotParser::List& list) {
  fst::StdVectorFst machine;
  machine.SetStart(machine.AddState());
  for (const SlotParser::Phrase& phrase : list) {
    int state = 0;
    for (const SlotParser::Arc& arc : phrase) {
      const auto word = static_cast<int>(arc.id);
      const int from = std::exchange(state, machine.AddState());
      machine.AddArc(from, {word, word, arc.cost, state});
    }
    machine.SetFinal(state, 0);
  }
  return Compacted(std::move(machine));
}

// Thompson's construction, with each use of a rule expanded in place. But a
// rule that only lists phrases, such as names, stands as one label until the
// rest is compacted.
class JsgfCompiler {
 public:
  // If it `marks_tags`, an output label of 2i + 1 opens tag i, and the next
  // closes it. The grammar must then have compiled without.
  JsgfCompiler(const JsgfFile& file, bool marks_tags, RuleFinder* finder)
      : marks_tags_(marks_tags), finder_(*finder) {
    machine_.AddStates(2);
    machine_.SetStart(0);
    machine_.SetFinal(1, 0);
    for (const auto& [name, rule] : file.rules) {
      if (rule.is_public)
        AddRule(file, {Kind::kRule, name, rule.expansion.line_number, 1, {}}, 0,
                1, 0);
    }
    if (machine_.NumArcs(0) == 0)
      Fail("{}: has no public rule; put 'public' before the one to recognize",
           file.path);
  }

  bool has_tags() const { return has_tags_; }

  WordAcceptor TakeAcceptor(const std::string& path) {
    std::map<int, fst::StdVectorFst> lists;
    for (const auto& [label, list] : lists_)
      lists[static_cast<int>(label)] = AcceptorOfList(list);
    return AcceptorOfFst(
        WithListsFilledIn(Compacted(std::move(machine_)), lists, path),
        words_.ToTable(), path);
  }

  SlotParser TakeSlotParser() {
    using Arc = SlotParser::Arc;
    std::vector<std::vector<Arc>> arcs(machine_.NumStates());
    for (int state = 0; state < machine_.NumStates(); ++state) {
      for (const fst::StdArc& arc : ArcsOf(machine_, state)) {
        Arc& added = arcs[state].emplace_back(
            Arc{Arc::Kind::kEmpty, 0, arc.weight.Value(),
                static_cast<uint32_t>(arc.nextstate)});
        if (arc.olabel == 0) continue;
        added.id = arc.ilabel != 0 ? arc.ilabel : (arc.olabel - 1) / 2;
        added.kind = arc.ilabel != 0       ? Arc::Kind::kWord
                     : arc.olabel % 2 == 1 ? Arc::Kind::kOpen
                                           : Arc::Kind::kClose;
      }
    }
    return {std::move(words_), std::move(tags_), std::move(lists_),
            std::move(arcs)};
  }

 private:
  using Kind = JsgfExpansion::Kind;

  struct OpenRule {
    const JsgfRule* rule;
    int entry;
    int exit;
  };

  // A new state behind an epsilon, which a cycle can enter without reaching
  // `from`.
  int StepAside(int from, double cost = 0) {
    const int state = machine_.AddState();
    machine_.AddArc(from, {0, 0, static_cast<float>(cost), state});
    return state;
  }

  // Returns the states between which the tagged expansion goes.
  std::pair<int, int> Enclose(std::string_view tag, int from, int to) {
    if (!marks_tags_) return {from, to};
    const int opening = 2 * static_cast<int>(tags_.size()) + 1;
    tags_.push_back(ParseTag(tag));
    const std::pair<int, int> inner{machine_.AddState(), machine_.AddState()};
    machine_.AddArc(from, {0, opening, 0, inner.first});
    machine_.AddArc(inner.second, {0, opening + 1, 0, to});
    return inner;
  }

  void AddWord(WordId word, int from, int to) {
    const auto label = static_cast<int>(word);
    machine_.AddArc(from, {label, label, 0, to});
    // The slot parser sees each word of free speech.
    if (!marks_tags_ || words_[word] != kAnyWord) return;
    const int inside = machine_.AddState();
    for (const int source : {from, inside})
      machine_.AddArc(source, {label, label, 0, inside});
    machine_.AddArc(inside, {0, 0, 0, to});
  }

  void AppendTo(SlotParser::Phrase* phrase, const JsgfExpansion& node) {
    using Step = SlotParser::Arc::Kind;
    has_tags_ |= node.kind == Kind::kTagged;
    const bool is_marked = marks_tags_ && node.kind == Kind::kTagged;
    const uint32_t tag = tags_.size();
    if (node.kind == Kind::kWord)
      phrase->push_back({Step::kWord, words_.Add(node.name), 0, 0});
    if (is_marked) {
      tags_.push_back(ParseTag(node.name));
      phrase->push_back({Step::kOpen, tag, 0, 0});
    }
    for (const JsgfExpansion& part : node.parts) AppendTo(phrase, part);
    if (is_marked) phrase->push_back({Step::kClose, tag, 0, 0});
  }

  // kNoLabel for a rule that is no list. No word has a space in it.
  WordId LabelOfList(const JsgfRule& rule) {
    const auto [entry, is_new] = list_labels_.try_emplace(&rule, kNoLabel);
    if (!is_new || !IsLongList(rule.expansion)) return entry->second;
    entry->second = words_.Add(fmt::format("list {}", lists_.size()));
    const double most = MostWeight(rule.expansion);
    for (const JsgfExpansion& part : rule.expansion.parts) {
      SlotParser::Phrase& phrase = lists_[entry->second].emplace_back();
      AppendTo(&phrase, part);
      phrase[0].cost =
          static_cast<float>(std::log(most) - std::log(part.weight));
    }
    return entry->second;
  }

  void Add(const JsgfFile& file, const JsgfExpansion& node, int from, int to,
           int depth) {
    if (++num_steps_ > kMaxJsgfSteps)
      Fail(
          "{}:{}: the grammar expands to more than the limit of {} items; "
          "simplify it",
          file.path, node.line_number, kMaxJsgfSteps);
    if (depth > kMaxJsgfNesting)
      Fail("{}:{}: rules nest deeper than the limit of {} levels; flatten them",
           file.path, node.line_number, kMaxJsgfNesting);
    if (node.kind == Kind::kWord) {
      AddWord(words_.Add(node.name), from, to);
    } else if (node.kind == Kind::kRule) {
      AddRule(file, node, from, to, depth);
    } else if (node.kind == Kind::kTagged) {
      has_tags_ = true;
      const auto [entry, exit] = Enclose(node.name, from, to);
      Add(file, node.parts[0], entry, exit, depth + 1);
    } else if (node.kind == Kind::kAlternatives) {
      const double most = MostWeight(node);
      for (const JsgfExpansion& part : node.parts) {
        if (part.weight > 0)
          Add(file, part,
              part.weight == most
                  ? from
                  : StepAside(from, std::log(most) - std::log(part.weight)),
              to, depth + 1);
      }
    } else if (node.kind == Kind::kRepeat) {
      const int entry = StepAside(from);
      const int exit = machine_.AddState();
      Add(file, node.parts[0], entry, exit, depth + 1);
      for (const int next : {entry, to}) machine_.AddArc(exit, {0, 0, 0, next});
    } else {
      if (node.kind == Kind::kOptional || node.parts.empty())
        machine_.AddArc(from, {0, 0, 0, to});
      for (const JsgfExpansion& part : node.parts) {
        const int next = &part == &node.parts.back() ? to : machine_.AddState();
        Add(file, part, std::exchange(from, next), next, depth + 1);
      }
    }
  }

  void AddRule(const JsgfFile& file, const JsgfExpansion& reference, int from,
               int to, int depth) {
    if (reference.name == "VOID") return;
    if (reference.name == "NULL") return machine_.AddArc(from, {0, 0, 0, to});
    const RuleFinder::Found found = finder_.Find(file, reference);
    if (found.rule == nullptr) return AddWord(words_.Add(kAnyWord), from, to);
    if (const WordId list = LabelOfList(*found.rule); list != kNoLabel)
      return AddWord(list, from, to);
    for (const OpenRule& open : open_rules_) {
      if (open.rule != found.rule) continue;
      // Only a reference with nothing behind it shares the rule's exit.
      if (open.exit != to && !marks_tags_)
        Fail(
            "{}:{}: the rule <{}> refers to itself other than at its very end; "
            "rewrite it with * or +",
            file.path, reference.line_number, reference.name);
      return machine_.AddArc(from, {0, 0, 0, open.entry});
    }
    std::tie(from, to) = Enclose("", from, to);
    open_rules_.push_back({found.rule, StepAside(from), to});
    Add(*found.file, found.rule->expansion, open_rules_.back().entry, to,
        depth + 1);
    open_rules_.pop_back();
  }

  bool marks_tags_;
  RuleFinder& finder_;
  bool has_tags_ = false;
  std::vector<SlotParser::Tag> tags_;
  Vocabulary words_;
  std::map<const JsgfRule*, WordId> list_labels_;
  std::map<WordId, SlotParser::List> lists_;
  fst::StdVectorFst machine_;
  std::vector<OpenRule> open_rules_;
  size_t num_steps_ = 0;
};

}  // namespace

WordAcceptor ParseGrammarFile(std::string bytes, const std::string& path,
                              std::shared_ptr<const SlotParser>* slots) {
  if (IsFstFile(bytes)) return ParseOpenFstGrammar(bytes, path);
  const JsgfFile file = ParseJsgf(std::move(bytes), path);
  RuleFinder finder;
  JsgfCompiler compiler(file, /*marks_tags=*/false, &finder);
  if (slots != nullptr && compiler.has_tags())
    *slots = std::make_shared<SlotParser>(
        JsgfCompiler(file, /*marks_tags=*/true, &finder).TakeSlotParser());
  return compiler.TakeAcceptor(path);
}

}  // namespace lexivox
