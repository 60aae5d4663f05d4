#include "graph/fst/categorial_weight.h"

#include <fst/util.h>

#include <algorithm>

#include "base/run_cache.h"

namespace lexivox {
namespace {

using StringId = CategorialWeight::StringId;

// A trie in which a string is a node, so appending a symbol is one look-up and
// equal strings have equal ids. Node 0 is the empty string.
class StringTrie {
 public:
  struct Node {
    StringId prefix;
    CategorySymbol last;
    uint32_t length;
  };

  const Node& operator[](StringId id) const { return nodes_[id]; }

  StringId Append(StringId prefix, CategorySymbol symbol) {
    const uint64_t key = uint64_t{prefix} << 32 | static_cast<uint32_t>(symbol);
    if (const StringId* known = children_.Find(key)) return *known;
    nodes_.push_back({prefix, symbol, nodes_[prefix].length + 1});
    return *children_.Insert(key, 1) = nodes_.size() - 1;
  }

  StringId AppendOrCancel(StringId prefix, CategorySymbol symbol) {
    return nodes_[prefix].last == -symbol ? nodes_[prefix].prefix
                                          : Append(prefix, symbol);
  }

  // Valid until the next call.
  const std::vector<CategorySymbol>& Spell(StringId id) {
    spelling_.resize(nodes_[id].length);
    for (; id != 0; id = nodes_[id].prefix)
      spelling_[nodes_[id].length - 1] = nodes_[id].last;
    return spelling_;
  }

  bool Less(StringId a, StringId b) const {
    const bool is_shorter = nodes_[a].length < nodes_[b].length;
    while (nodes_[a].length > nodes_[b].length) a = nodes_[a].prefix;
    while (nodes_[b].length > nodes_[a].length) b = nodes_[b].prefix;
    if (a == b) return is_shorter;
    for (; nodes_[a].prefix != nodes_[b].prefix; a = nodes_[a].prefix)
      b = nodes_[b].prefix;
    // Divisions sort after tags.
    return static_cast<uint32_t>(nodes_[a].last) <
           static_cast<uint32_t>(nodes_[b].last);
  }

 private:
  std::vector<Node> nodes_ = {{0, 0, 0}};
  RunCache<StringId> children_{SIZE_MAX};
  std::vector<CategorySymbol> spelling_;
};

StringTrie& Strings() {
  static thread_local StringTrie strings;
  return strings;
}

}  // namespace

CategorialWeight::Scope::~Scope() { Strings() = StringTrie(); }

CategorialWeight::CategorialWeight(const std::vector<CategorySymbol>& history) {
  for (const CategorySymbol symbol : history) {
    history_ = Strings().Append(history_, symbol);
    value_ = Strings().AppendOrCancel(value_, symbol);
  }
}

const std::string& CategorialWeight::Type() {
  static const std::string kType = "left_categorial";
  return kType;
}

std::vector<CategorySymbol> CategorialWeight::History() const {
  return Strings().Spell(IsString() ? history_ : 0);
}

std::vector<CategorySymbol> CategorialWeight::Value() const {
  return Strings().Spell(IsString() ? value_ : 0);
}

std::pair<CategorialWeight, CategorySymbol> CategorialWeight::SplitLast()
    const {
  const StringTrie::Node& node = Strings()[value_];
  return {CategorialWeight(node.prefix, node.prefix), node.last};
}

CategorialWeight CategorialWeight::Reverse() const {
  const std::vector<CategorySymbol> history = History();
  return IsString() ? CategorialWeight(std::vector<CategorySymbol>(
                          history.rbegin(), history.rend()))
                    : *this;
}

std::istream& CategorialWeight::Read(std::istream& stream) {
  StringId special = 0;
  std::vector<CategorySymbol> history;
  fst::ReadType(fst::ReadType(stream, &special), &history);
  *this = special >= kZero ? CategorialWeight(special, special)
                           : CategorialWeight(history);
  return stream;
}

std::ostream& CategorialWeight::Write(std::ostream& stream) const {
  return fst::WriteType(fst::WriteType(stream, IsString() ? 0 : history_),
                        History());
}

CategorialWeight Plus(CategorialWeight a, CategorialWeight b) {
  if (!a.Member() || !b.Member()) return CategorialWeight::NoWeight();
  if (!a.IsString() || !b.IsString()) return a.IsString() ? a : b;
  return Strings().Less(b.history_, a.history_) ? b : a;
}

CategorialWeight Times(CategorialWeight a, CategorialWeight b) {
  if (!a.IsString() || !b.IsString()) return a.history_ > b.history_ ? a : b;
  if (a.history_ == 0) return b;
  StringTrie& strings = Strings();
  for (const CategorySymbol symbol : strings.Spell(b.history_)) {
    const bool is_reduced =
        a.history_ == a.value_ && strings[a.value_].last != -symbol;
    a.history_ = strings.Append(a.history_, symbol);
    a.value_ =
        is_reduced ? a.history_ : strings.AppendOrCancel(a.value_, symbol);
  }
  return a;
}

CategorialWeight Divide(CategorialWeight a, CategorialWeight b,
                        fst::DivideType type) {
  if (type != fst::DIVIDE_LEFT || !b.IsString())
    return CategorialWeight::NoWeight();
  if (a == b) return CategorialWeight::One();
  StringTrie& strings = Strings();
  CategorialWeight inverse;
  for (StringId rest = b.history_; rest != 0; rest = strings[rest].prefix)
    inverse.history_ = strings.Append(inverse.history_, -strings[rest].last);
  inverse.value_ = inverse.history_;
  if (b.value_ != b.history_) {
    inverse.value_ = 0;
    for (StringId rest = b.value_; rest != 0; rest = strings[rest].prefix)
      inverse.value_ = strings.Append(inverse.value_, -strings[rest].last);
  }
  return Times(inverse, a);
}

std::ostream& operator<<(std::ostream& stream, CategorialWeight weight) {
  if (!weight.IsString())
    return stream << (weight.Member() ? "Infinity" : "BadCategory");
  for (const CategorySymbol symbol : weight.History())
    stream << std::abs(symbol) << (symbol < 0 ? '\\' : '_');
  return stream;
}

}  // namespace lexivox
