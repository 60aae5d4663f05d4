#include "graph/text/foreign_numbers.h"

#include <dlfcn.h>
#include <fmt/format.h>

// Each function is looked up under the name that the loaded release gives it.
#define U_DISABLE_RENAMING 1
#define U_SHOW_CPLUSPLUS_API 0
#include <unicode/uchar.h>
#include <unicode/unum.h>
#include <unicode/ures.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "base/text_reader.h"

namespace lexivox {
namespace {

struct IcuLibrary {
  void* handle = nullptr;
  int release = 0;
};

// Its C interface does not change, so any release will do.
const IcuLibrary& Icu() {
  constexpr int kOldestRelease = 60;
  constexpr int kReleasesAhead = 30;
  static const IcuLibrary kLibrary = [] {
    for (int release = U_ICU_VERSION_MAJOR_NUM + kReleasesAhead;
         release >= kOldestRelease; --release) {
      const std::string file = fmt::format("libicui18n.so.{}", release);
      if (void* handle = dlopen(file.c_str(), RTLD_NOW))
        return IcuLibrary{handle, release};
    }
    return IcuLibrary();
  }();
  return kLibrary;
}

template <class Function>
Function* IcuFunction(const char* name) {
  void* function =
      dlsym(Icu().handle, fmt::format("{}_{}", name, Icu().release).c_str());
  if (function == nullptr) function = dlsym(Icu().handle, name);
  if (function == nullptr)
    Fail("libicui18n.so.{}: lacks {}; install it again", Icu().release, name);
  return reinterpret_cast<Function*>(function);
}

#define LEXIVOX_ICU(name) IcuFunction<decltype(name)>(#name)

class NumberSpeller {
 public:
  explicit NumberSpeller(const std::string& locale)
      : format_(nullptr, LEXIVOX_ICU(unum_close)) {
    UErrorCode status = U_ZERO_ERROR;
    format_.reset(LEXIVOX_ICU(unum_open)(UNUM_SPELLOUT, nullptr, 0,
                                         locale.c_str(), nullptr, &status));
  }

  // Such as "%spellout-cardinal-feminine".
  std::vector<std::string> RuleSets() const {
    const std::string names = TextFrom([&](auto... output) {
      return LEXIVOX_ICU(unum_getTextAttribute)(
          format_.get(), UNUM_PUBLIC_RULESETS, output...);
    });
    const std::vector<std::string_view> parts = SplitAt(names, ';');
    return {parts.begin(), parts.end()};
  }

  void Choose(const std::string& rule_set) {
    const std::u16string name(rule_set.begin(), rule_set.end());
    UErrorCode status = U_ZERO_ERROR;
    LEXIVOX_ICU(unum_setTextAttribute)
    (format_.get(), UNUM_DEFAULT_RULESET, name.data(),
     static_cast<int32_t>(name.size()), &status);
  }

  // With soft hyphens within compounds.
  std::string Spell(double number) const {
    return LowerCase(
        TextFrom([&](UChar* text, int32_t size, UErrorCode* status) {
          return LEXIVOX_ICU(unum_formatDouble)(format_.get(), number, text,
                                                size, nullptr, status);
        }));
  }

 private:
  template <class Fill>
  std::string TextFrom(const Fill& fill) const {
    constexpr int32_t kMostUnits = 8192;
    if (!format_) return "";
    std::vector<UChar> units(kMostUnits);
    UErrorCode status = U_ZERO_ERROR;
    const int32_t size = fill(units.data(), kMostUnits, &status);
    if (status > U_ZERO_ERROR) return "";
    return ToUtf8(std::u32string(units.begin(), units.begin() + size));
  }

  std::unique_ptr<UNumberFormat, void (*)(UNumberFormat*)> format_;
};

std::set<std::string> LocalesWithNumbers() {
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<UEnumeration, void (*)(UEnumeration*)> all(
      LEXIVOX_ICU(ures_openAvailableLocales)("ICUDATA-rbnf", &status),
      LEXIVOX_ICU(uenum_close));
  std::set<std::string> locales;
  while (const char* locale =
             LEXIVOX_ICU(uenum_next)(all.get(), nullptr, &status))
    locales.insert(locale);
  return locales;
}

// Has `joint` in place of its soft hyphens and invisible spaces.
std::string WithJoints(std::string_view spelled, std::u32string_view joint) {
  std::u32string text;
  for (const char32_t character : ToCodePoints(spelled)) {
    if (character == U'\u00AD' || character == U'\u200B') {
      text += joint;
    } else {
      text += character;
    }
  }
  return WithPlainApostrophes(ToUtf8(text));
}

std::string AsWay(const std::string& spelled,
                  const ForeignNumbers::WordTest& knows) {
  std::string way;
  for (const std::string_view word : SplitFields(spelled)) {
    const std::string whole = WithJoints(word, U"");
    way += (knows(whole) ? whole : WithJoints(word, U" ")) + " ";
  }
  return fmt::format("{}", fmt::join(SplitFields(way), " "));
}

struct Numeral {
  explicit Numeral(std::string_view word) {
    constexpr size_t kMostDigits = 15;
    const std::u32string characters = ToCodePoints(word);
    std::vector<std::string> groups(1);
    size_t end = 0;
    for (; end < characters.size(); ++end) {
      const int digit =
          LEXIVOX_ICU(u_charDigitValue)(static_cast<UChar32>(characters[end]));
      if (digit >= 0) {
        groups.back() += static_cast<char>('0' + digit);
      } else if (std::u32string_view(U".,'٫٬").find(characters[end]) !=
                 std::u32string_view::npos) {
        groups.emplace_back();
      } else {
        break;
      }
    }
    ending = ToUtf8(characters.substr(end));
    const std::string digits = fmt::format("{}", fmt::join(groups, ""));
    if (groups[0].empty() || groups.back().empty() ||
        digits.size() > kMostDigits)
      return;
    // Countries differ on which mark parts the thousands, so "1.250" is both.
    if (std::all_of(groups.begin() + 1, groups.end(),
                    [](const std::string& group) { return group.size() == 3; }))
      values.push_back(*ParseNumber(digits));
    if (groups.size() == 2)
      values.push_back(*ParseNumber(groups[0] + "." + groups[1]));
  }

  std::vector<double> values;
  std::string ending;  // Of an ordinal.
};

}  // namespace

bool StartsWithNumeral(std::string_view word) {
  const std::u32string first = ToCodePoints(word.substr(0, 4)).substr(0, 1);
  return !first.empty() && KindsOf(first)[0] == CharacterKind::kDigit;
}

ForeignNumbers::ForeignNumbers(const WordTest& knows, size_t num_entries) {
  if (Icu().handle == nullptr) return;
  // A large dictionary has some of any language's short words by chance.
  size_t most_known = std::clamp<size_t>(num_entries / 1000, 2, 14);
  for (const std::string& locale : LocalesWithNumbers()) {
    const NumberSpeller speller(locale);
    size_t num_known = 0;
    for (int number = 0; number <= 100; number += number < 20 ? 1 : 10) {
      const std::string spelled = WithJoints(speller.Spell(number), U"");
      const std::vector<std::string_view> words = SplitFields(spelled);
      // The words of "ten and one" say nothing new.
      if (words.size() == 1 && !HasDigit(spelled) && knows(spelled))
        ++num_known;
    }
    if (num_known <= most_known) continue;
    most_known = num_known;
    locale_ = locale;
  }
}

Choice ForeignNumbers::Read(std::string_view word,
                            const WordTest& knows) const {
  constexpr size_t kMostWays = 8;
  if (locale_.empty()) return {};
  const Numeral numeral(word);
  NumberSpeller speller(locale_);
  std::vector<std::string> rule_sets = speller.RuleSets();
  // Counting comes first, and then years, cardinals and ordinals.
  const auto rank = [](const std::string& name) {
    const bool is_ordinal = name.find("ordinal") != std::string::npos;
    const bool is_cardinal = name.find("cardinal") != std::string::npos;
    return std::tuple(is_ordinal, is_cardinal, name.size());
  };
  std::stable_sort(
      rule_sets.begin(), rule_sets.end(),
      [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  Choice ways;
  for (const std::string& rule_set : rule_sets) {
    if (rule_set.empty()) continue;
    speller.Choose(rule_set);
    for (const double value : numeral.values) {
      const std::string way = AsWay(speller.Spell(value), knows);
      if (!way.empty() && !HasDigit(way) && EndsWith(way, numeral.ending) &&
          (numeral.ending.empty() || std::get<0>(rank(rule_set))) &&
          ways.size() < kMostWays &&
          std::count(ways.begin(), ways.end(), way) == 0)
        ways.push_back(way);
    }
  }
  return ways;
}

}  // namespace lexivox
