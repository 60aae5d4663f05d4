#ifndef LEXIVOX_GRAPH_FST_CATEGORIAL_WEIGHT_H_
#define LEXIVOX_GRAPH_FST_CATEGORIAL_WEIGHT_H_

#include <fst/arc.h>
#include <fst/lexicographic-weight.h>

#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace lexivox {

// Tags are positive. A negative symbol divides on the left by that tag, so the
// category a·b\c is the string -b, -a, c.
using CategorySymbol = int32_t;

// The left categorial semiring of Sproat, Yarmohammadi, Shafran and Roark.
//
// A weight has a history, which records every product and division as it was
// made, and a value, in which a tag and a division by it cancel. Plus takes the
// weight whose history comes first lexicographically. Both strings are interned
// in a table of the current thread, so a weight is two numbers.
class CategorialWeight {
 public:
  using ReverseWeight = CategorialWeight;
  using StringId = uint32_t;

  // Frees this thread's interned strings as it ends. No weight may outlive it.
  struct Scope {
    ~Scope();
  };

  CategorialWeight() = default;
  explicit CategorialWeight(const std::vector<CategorySymbol>& history);

  static CategorialWeight Zero() { return {kZero, kZero}; }
  static CategorialWeight One() { return {}; }
  static CategorialWeight NoWeight() { return {kInvalid, kInvalid}; }
  static const std::string& Type();
  static constexpr uint64 Properties() {
    return fst::kLeftSemiring | fst::kPath | fst::kIdempotent;
  }

  std::vector<CategorySymbol> History() const;
  std::vector<CategorySymbol> Value() const;
  StringId value_id() const { return value_; }
  // Takes the last symbol off the value, which must have one.
  std::pair<CategorialWeight, CategorySymbol> SplitLast() const;

  bool Member() const { return history_ != kInvalid; }
  size_t Hash() const { return history_; }
  // Forgets the history. Determinization does this to residuals, which lets
  // subsets with different pasts merge.
  CategorialWeight Quantize(float /*delta*/ = fst::kDelta) const {
    return {value_, value_};
  }
  CategorialWeight Reverse() const;
  std::istream& Read(std::istream& stream);
  std::ostream& Write(std::ostream& stream) const;

  friend bool operator==(CategorialWeight a, CategorialWeight b) {
    return a.history_ == b.history_;
  }
  friend bool operator!=(CategorialWeight a, CategorialWeight b) {
    return a.history_ != b.history_;
  }
  friend bool ApproxEqual(CategorialWeight a, CategorialWeight b,
                          float /*delta*/ = fst::kDelta) {
    return a.value_ == b.value_;
  }
  friend CategorialWeight Plus(CategorialWeight a, CategorialWeight b);
  friend CategorialWeight Times(CategorialWeight a, CategorialWeight b);
  // The weight b\a, for which b·(b\a) has the value of a.
  friend CategorialWeight Divide(CategorialWeight a, CategorialWeight b,
                                 fst::DivideType type);
  friend std::ostream& operator<<(std::ostream& stream,
                                  CategorialWeight weight);

 private:
  static constexpr StringId kZero = ~0U - 1;
  static constexpr StringId kInvalid = ~0U;

  CategorialWeight(StringId history, StringId value)
      : history_(history), value_(value) {}
  bool IsString() const { return history_ < kZero; }

  StringId history_ = 0;
  StringId value_ = 0;
};

// <T,C>: a cost, and the tags that go with it.
using TagWeight =
    fst::LexicographicWeight<fst::TropicalWeight, CategorialWeight>;
using TagArc = fst::ArcTpl<TagWeight>;

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_CATEGORIAL_WEIGHT_H_
