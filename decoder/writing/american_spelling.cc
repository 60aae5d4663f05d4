#include "decoder/writing/american_spelling.h"

#include <unordered_map>

#include "base/text_reader.h"

namespace lexivox {
namespace {

// Words that change alike: a stem, the part that differs, and an ending. "-"
// stands for nothing. Rules without stems would take "four" and "rise" too.
struct Family {
  std::string_view stems;
  std::string_view british;
  std::string_view american;
  std::string_view endings;
};

constexpr std::string_view kStemsInRe =
    "calib cent centimet fib kilomet lit lust meag met millimet mit sab scept "
    "sepulch somb spect theat";

constexpr Family kFamilies[] = {
    {"arb ard arm behavi cand clam col demean discol dishon endeav fav ferv "
     "flav harb "
     "hon hum lab neighb od parl ranc rig rum sav savi splend succ tum unfav "
     "val vap vig",
     "our", "or",
     "- s 's ed ing er ers able ably ite ites hood hoods ful less ly y"},
    {kStemsInRe, "re", "er", "- s 's"},
    {kStemsInRe, "r", "er", "ed ing"},
    {"agon apolog author capital categor character civil critic emphas "
     "familiar "
     "general hospital ideal legal maxim memor minim mobil modern monopol "
     "neutral "
     "optim organ patron priorit real recogn scrutin special stabil standard "
     "summar "
     "symbol sympath util visual",
     "is", "iz", "e es ed ing er ers able ation ations"},
    {"anal paral", "ys", "yz", "e ed ing"},
    {"cance channe counse due equa fue jewe labe leve marsha marve mode quarre "
     "riva "
     "shove signa tota trave tunne",
     "ll", "l", "ed ing er ers or ors ous ously"},
    {"defen licen offen preten", "ce", "se", "- s less"},
    {"practi", "s", "c", "e es ed ing"},
    {"gr", "ey", "ay", "- s er ish ing"},
    {"pl", "ough", "ow", "- s ed ing"},
    {"m sm", "oul", "ol", "d ds ded ding dy der dered dering"},
    {"s", "c", "k", "eptic eptics eptical epticism"},
    {"program", "me", "-", "- s"},
    {"che", "que", "ck", "- s"},
    {"t", "y", "i", "re res"},
    {"ski wi", "l", "ll", "ful fully"},
    {"enro fulfi insta", "l", "ll", "- s ment"},
    {"judg acknowledg", "e", "-", "ment ments"},
    {"jewel", "lery", "ry", "-"},
    {"alumin", "ium", "um", "-"},
    {"co", "s", "z", "y ily"},
    {"p", "y", "a", "jamas"},
    {"m", "ou", "u", "stache staches"},
    {"man", "oeuvre", "euver", "- s"},
    {"a", "ero", "ir", "plane planes"}};

std::string Part(std::string_view part) {
  return part == "-" ? "" : std::string(part);
}

}  // namespace

std::string InAmericanSpelling(const std::string& word) {
  static const auto kSpellings = [] {
    std::unordered_map<std::string, std::string> spellings;
    for (const Family& family : kFamilies) {
      for (const std::string_view stem : SplitFields(family.stems)) {
        for (const std::string_view ending : SplitFields(family.endings))
          spellings[Part(stem) + Part(family.british) + Part(ending)] =
              Part(stem) + Part(family.american) + Part(ending);
      }
    }
    return spellings;
  }();
  const auto found = kSpellings.find(word);
  return found == kSpellings.end() ? word : found->second;
}

}  // namespace lexivox
