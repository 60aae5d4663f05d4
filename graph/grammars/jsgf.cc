#include "graph/grammars/jsgf.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "base/file.h"
#include "graph/fst/convert_arcs.h"
#include "graph/fst/fst_reader.h"
#include "graph/fst/vocabulary.h"
#include "graph/grammars/jsgf_parser.h"
#include "graph/grammars/openfst_grammar.h"

namespace lexivox {
namespace {

constexpr size_t kMaxJsgfSteps = 5000000;

// "com.acme.menu" is "com.acme" and "menu".
std::pair<std::string, std::string> SplitLastName(const std::string& name) {
  const size_t dot = name.rfind('.');
  return {dot == std::string::npos ? "" : name.substr(0, dot),
          name.substr(dot + 1)};
}

// Finds rules by name, reading imported files when they are first needed.
class RuleFinder {
 public:
  struct Found {
    const JsgfFile* file;
    const JsgfRule* rule;
  };

  Found Find(const JsgfFile& file, const JsgfExpansion& reference) {
    if (file.rules.count(reference.name) != 0)
      return {&file, &file.rules.at(reference.name)};
    const auto [grammar, rule] = SplitLastName(reference.name);
    if (!grammar.empty() &&
        (grammar == file.name || grammar == SplitLastName(file.name).second) &&
        file.rules.count(rule) != 0)
      return {&file, &file.rules.at(rule)};
    for (const JsgfExpansion& import : file.imports) {
      const auto [source, imported] = SplitLastName(import.name);
      const bool is_source = grammar.empty() || grammar == source ||
                             grammar == SplitLastName(source).second;
      if (!is_source || (imported != "*" && imported != rule)) continue;
      if (const Found found =
              FindPublic(Load(file, source, import.line_number), rule);
          found.rule != nullptr)
        return found;
    }
    const Found found =
        grammar.empty()
            ? Found{}
            : FindPublic(Load(file, grammar, reference.line_number), rule);
    if (found.rule == nullptr)
      Fail(
          "{}:{}: there is no rule <{}>; define it, or import it as a public "
          "rule",
          file.path, reference.line_number, reference.name);
    return found;
  }

 private:
  static Found FindPublic(const JsgfFile& file, const std::string& name) {
    const auto rule = file.rules.find(name);
    return {&file, rule != file.rules.end() && rule->second.is_public
                       ? &rule->second
                       : nullptr};
  }

  // Looks beside the importer, and under the root of the importer's package.
  const JsgfFile& Load(const JsgfFile& importer, const std::string& grammar,
                       size_t line_number) {
    if (files_.count(grammar) != 0) return files_.at(grammar);
    std::string relative = grammar;
    std::replace(relative.begin(), relative.end(), '.', '/');
    const std::string folder = FolderOf(importer.path) + "/";
    std::string root = folder;
    for (const char character : importer.name)
      root += character == '.' ? "../" : "";
    for (const std::string& stem : {folder + relative, root + relative,
                                    folder + SplitLastName(grammar).second}) {
      for (const char* extension : {".gram", ".jsgf"}) {
        if (IsRegularFile(stem + extension))
          return files_[grammar] = ParseJsgf(ReadWholeFile(stem + extension),
                                             stem + extension);
      }
    }
    Fail("{}:{}: cannot find the grammar {}; put {}.gram beside this file",
         importer.path, line_number, Quote(grammar),
         SplitLastName(grammar).second);
  }

  std::map<std::string, JsgfFile> files_;
};

SlotParser::Tag ParseTag(std::string_view text) {
  const size_t sign = text.find('=');
  SlotParser::Tag tag{std::string(Trim(text.substr(0, sign))), std::nullopt};
  if (sign != std::string_view::npos) tag.value = Trim(text.substr(sign + 1));
  return tag;
}

// Thompson's construction, with each use of a rule expanded in place.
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
    return AcceptorOfFst(std::move(machine_), words_.ToTable(), path);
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
    return {std::move(words_), std::move(tags_), std::move(arcs)};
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
      const auto word = static_cast<int>(words_.Add(node.name));
      machine_.AddArc(from, {word, word, 0, to});
    } else if (node.kind == Kind::kRule) {
      AddRule(file, node, from, to, depth);
    } else if (node.kind == Kind::kTagged) {
      has_tags_ = true;
      const auto [entry, exit] = Enclose(node.name, from, to);
      Add(file, node.parts[0], entry, exit, depth + 1);
    } else if (node.kind == Kind::kAlternatives) {
      double most = 0;
      for (const JsgfExpansion& part : node.parts)
        most = std::max(most, part.weight);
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
