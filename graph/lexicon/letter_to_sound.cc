#include "graph/lexicon/letter_to_sound.h"

#include <flite/flite.h>

#include <algorithm>
#include <mutex>

#include "base/unicode.h"

// Debian's flite exports these and ships no header for them.
extern "C" cst_lexicon* cmu_lex_init();
extern "C" const cst_lts_rules cmu_lts_rules;

namespace lexivox {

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
  std::string letters = WithoutAccents(FoldCase(word));
  letters.erase(std::remove(letters.begin(), letters.end(), '\''),
                letters.end());
  if (letters.empty() || letters.size() > kMaxWordPhones / 2 ||
      letters.find_first_not_of("abcdefghijklmnopqrstuvwxyz") !=
          std::string::npos)
    return {};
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

}  // namespace lexivox
