#include "graph/lexicon/letter_to_sound.h"

#include <flite/flite.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "base/unicode.h"

// Debian's flite exports these and ships no header for them.
// NOLINTBEGIN(readability-identifier-naming): Flite's names
extern "C" cst_lexicon* cmu_lex_init();
extern "C" const cst_lts_rules cmu_lts_rules;
// NOLINTEND(readability-identifier-naming)

namespace lexivox {
namespace {

struct Ending {
  std::string_view letters;
  std::string_view replaces;  // At the end of the stem.
  std::string_view phones;
};

constexpr Ending kEndings[] = {
    {"'s", "", "-s"},         {"'d", "", "-ed"},      {"'ll", "", "ah l"},
    {"'ve", "", "ah v"},      {"'re", "", "er"},      {"n't", "", "ah n t"},
    {"ies", "y", "-s"},       {"s", "", "-s"},        {"es", "", "-s"},
    {"ied", "y", "-ed"},      {"ed", "e", "-ed"},     {"ed", "", "-ed"},
    {"ing", "e", "ih ng"},    {"ing", "", "ih ng"},   {"ly", "", "l iy"},
    {"iness", "y", "n ah s"}, {"ness", "", "n ah s"}, {"less", "", "l ah s"},
    {"ment", "", "m ah n t"}, {"ful", "", "f ah l"},  {"est", "e", "ah s t"},
    {"est", "", "ah s t"},    {"eth", "e", "ah th"},  {"eth", "", "ah th"},
    {"our", "or", ""},        {"ours", "ors", ""},    {"oured", "ored", ""}};

struct ForeignSound {
  std::string_view letters;
  std::string_view phones;
  std::string_view clipped = {};  // Of a vowel.
  std::string_view before = {};   // One of these letters, if it has any.
};

// The first that fits counts. Any other letter is the phone of its name.
constexpr ForeignSound kForeignSounds[] = {{"sch", "sh"},
                                           {"tch", "ch"},
                                           {"ch", "k", "", "lr"},
                                           {"ch", "ch"},
                                           {"sh", "sh"},
                                           {"th", "th"},
                                           {"zh", "zh"},
                                           {"ph", "f"},
                                           {"kh", "k"},
                                           {"gh", "g"},
                                           {"dh", "d"},
                                           {"bh", "b"},
                                           {"ck", "k"},
                                           {"qu", "k w"},
                                           {"ng", "ng g", "", "aeiou"},
                                           {"ng", "ng"},
                                           {"nk", "ng k"},
                                           {"sz", "sh"},
                                           {"cz", "ch"},
                                           {"tz", "t s"},
                                           {"c", "s", "", "eiy"},
                                           {"c", "k"},
                                           {"q", "k"},
                                           {"x", "k s"},
                                           {"j", "jh"},
                                           {"h", "hh", "", "aeiouy"},
                                           {"h", ""},
                                           {"y", "y", "", "aeiou"},
                                           {"oo", "uw", "uw"},
                                           {"ou", "uw", "uw"},
                                           {"ee", "iy", "iy"},
                                           {"ie", "iy", "iy"},
                                           {"ai", "ay", "ay"},
                                           {"ay", "ey", "ey"},
                                           {"ei", "ey", "ey"},
                                           {"ey", "ey", "iy"},
                                           {"au", "aw", "aw"},
                                           {"oi", "oy", "oy"},
                                           {"oy", "oy", "oy"},
                                           {"er", "eh r", "er"},
                                           {"a", "aa", "ah"},
                                           {"e", "ey", "iy", " "},
                                           {"e", "eh", "ah"},
                                           {"i", "iy", "iy", " aeou"},
                                           {"i", "iy", "ih"},
                                           {"y", "iy", "iy"},
                                           {"o", "ow", "ow", " "},
                                           {"o", "ow", "ah"},
                                           {"u", "uw", "uw"}};

// `rest` ends with a space.
ForeignSound FirstSoundOf(std::string_view rest) {
  for (const ForeignSound& sound : kForeignSounds) {
    if (StartsWith(rest, sound.letters) &&
        (sound.before.empty() ||
         sound.before.find(rest[sound.letters.size()]) !=
             std::string_view::npos))
      return sound;
  }
  return {rest.substr(0, 1), rest.substr(0, 1)};
}

// Empty unless the rules can read it.
std::string PlainLetters(std::string_view word) {
  std::string letters = InEnglishLetters(word);
  letters.erase(std::remove(letters.begin(), letters.end(), '\''),
                letters.end());
  const bool is_plain = letters.size() <= kMaxWordPhones / 2 &&
                        letters.find_first_not_of(
                            "abcdefghijklmnopqrstuvwxyz") == std::string::npos;
  return is_plain ? letters : "";
}

}  // namespace

std::string InEnglishLetters(std::string_view word) {
  static const std::map<char32_t, const char*> kSpellings = {
      {U'æ', "ae"}, {U'œ', "oe"}, {U'ø', "o"},  {U'ł', "l"},
      {U'đ', "d"},  {U'ð', "th"}, {U'þ', "th"}, {U'ı', "i"},
      {U'ħ', "h"},  {U'ŋ', "ng"}, {U'ə', "e"},  {U'ĳ', "ij"}};
  std::string letters;
  for (const char32_t letter :
       ToCodePoints(WithoutAccents(WithoutJoiners(FoldCase(word)))))
    letters += kSpellings.count(letter) != 0 ? kSpellings.at(letter)
                                             : ToUtf8({&letter, 1});
  return letters;
}

std::optional<LetterToSound> LetterToSound::ForPhones(
    const PhoneFinder& phones) {
  for (const std::string_view name :
       SplitFields("aa ae ah ao aw ay b ch d dh eh er ey f g hh ih iy jh k l m "
                   "n ng ow oy p r s sh t th uh uw v w y z zh")) {
    if (!phones.Find(name)) return std::nullopt;
  }
  return LetterToSound(phones);
}

std::vector<PhoneId> LetterToSound::Guess(std::string_view word) const {
  const std::string letters = PlainLetters(word);
  if (letters.empty()) return {};
  static std::once_flag once;
  std::call_once(once, cmu_lex_init);  // Fills in the rules.
  const std::unique_ptr<cst_val, void (*)(cst_val*)> guess(
      lts_apply(letters.c_str(), "", &cmu_lts_rules), delete_val);
  std::vector<PhoneId> phones;
  for (const cst_val* item = guess.get(); item != nullptr;
       item = val_cdr(item)) {
    const std::string_view name = val_string(val_car(item));
    if (const std::optional<PhoneId> phone =
            phones_.Find(StartsWith(name, "ax") ? "ah" : name))
      phones.push_back(*phone);
  }
  phones_.MarkPositions(&phones);
  return phones;
}

std::vector<PhoneId> LetterToSound::GuessForeign(std::string_view word,
                                                 bool is_clipped) const {
  const std::string letters = PlainLetters(word) + ' ';
  std::vector<ForeignSound> sounds;
  size_t num_vowels = 0;
  for (std::string_view rest = letters; rest.size() > 1;
       rest.remove_prefix(sounds.back().letters.size()))
    num_vowels +=
        sounds.emplace_back(FirstSoundOf(rest)).clipped.empty() ? 0 : 1;
  is_clipped &= num_vowels > 1;
  std::vector<PhoneId> phones;
  for (const ForeignSound& sound : sounds) {
    const bool is_weak = !sound.clipped.empty() && --num_vowels != 1;
    for (const std::string_view name :
         SplitFields(is_clipped && is_weak ? sound.clipped : sound.phones)) {
      const PhoneId phone = phones_.Find(name).value_or(0);
      if (phones.empty() || phones.back() != phone) phones.push_back(phone);
    }
  }
  phones_.MarkPositions(&phones);
  return phones;
}

bool LetterToSound::IsOneOf(PhoneId phone, std::string_view names) const {
  for (const std::string_view name : SplitFields(names)) {
    // Both get the mark of a word's end, if the model has such marks.
    std::vector<PhoneId> mine = {phone, phone};
    std::vector<PhoneId> named(2, phones_.Find(name).value_or(0));
    phones_.MarkPositions(&mine);
    phones_.MarkPositions(&named);
    if (mine == named) return true;
  }
  return false;
}

std::string_view LetterToSound::SoundOf(std::string_view ending,
                                        PhoneId last) const {
  const bool is_voiceless = IsOneOf(last, "p t k f th s sh ch");
  if (ending == "-s") {
    if (IsOneOf(last, "s z sh zh ch jh")) return "ih z";
    return is_voiceless ? "s" : "z";
  }
  if (ending == "-ed") {
    if (IsOneOf(last, "t d")) return "ih d";
    return is_voiceless ? "t" : "d";
  }
  return ending == "l iy" && IsOneOf(last, "l") ? "iy" : ending;
}

std::vector<Pronunciation> LetterToSound::Derive(
    std::string_view word,
    const std::function<std::vector<Pronunciation>(std::string_view)>& look_up)
    const {
  // Shorter stems match by chance.
  constexpr size_t kLeastStemLetters = 4;
  for (const Ending& ending : kEndings) {
    if (!EndsWith(word, ending.letters)) continue;
    const std::string stem =
        std::string(word.substr(0, word.size() - ending.letters.size()))
            .append(ending.replaces);
    if (stem.size() < kLeastStemLetters &&
        ending.letters.find('\'') == std::string_view::npos)
      continue;
    std::vector<Pronunciation> found = look_up(stem);
    for (Pronunciation& each : found) {
      for (const std::string_view name :
           SplitFields(SoundOf(ending.phones, each.phones.back())))
        each.phones.push_back(phones_.Find(name).value_or(0));
      each.phones.resize(std::min(each.phones.size(), kMaxWordPhones));
      phones_.MarkPositions(&each.phones);
    }
    if (!found.empty()) return found;
  }
  return {};
}

}  // namespace lexivox
