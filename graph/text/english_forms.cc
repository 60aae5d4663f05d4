#include "graph/text/english_forms.h"

#include <array>
#include <set>

#include "base/text_reader.h"

namespace lexivox {
namespace {

using Forms = std::vector<WrittenForm>;

// Each of these is one group.
const std::string kInteger = R"((\d{1,3}(?:,\d{3})+|\d+))";
const std::string kNumber = R"(((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?))";
const std::string kDay = R"((0?[1-9]|[12]\d|3[01]))";
const std::string kMonthNumber = R"((0?[1-9]|1[0-2]))";
const std::string kYear = R"((\d{4}|\d\d))";
const std::string kHour = R"(([01]?\d|2[0-4]))";
const std::string kCurrency = R"((\$|£|€|¥|₹))";
const std::string kScale = "(thousand|million|billion|trillion)";
const std::string kRoman = "([ivxlcdm]+)";
// These are none.
const std::string kMonth =
    R"(\b(?:jan|january|feb|february|mar|march|apr|april|may|jun|june|jul|july|)"
    R"(aug|august|sep|sept|september|oct|october|nov|november|dec|december)\b)";
const std::string kAfterNumber = R"((?:\d|½|¼|¾|°) )";
const std::string kBeforeNumber = R"(\.? \d)";
const std::string kRaisedDigits = "(?:⁰|¹|²|³|⁴|⁵|⁶|⁷|⁸|⁹)+";

// clang-format off
const Forms kTitles = {
    {"capt", "captain"}, {"dr", "doctor|drive"}, {"lieut|lt", "lieutenant"},
    {"messrs", "messieurs"}, {"mlle", "mademoiselle"}, {"mme", "madame"},
    {"mr", "mister"}, {"mrs", "missus"}, {"ms", "ms"}, {"mt", "mount"},
    {"prof", "professor"}, {"sgt", "sergeant"}, {"st", "saint|street"},
    {"vs", "versus"}};

const Forms kAbbreviations = {
    {"&c|etc", "et cetera"}, {"esq", "esquire"}, {"jr", "junior"},
    {"sr", "senior"}, {"good-by|good-bye", "goodbye"}, {"to-day", "today"},
    {"to-morrow", "tomorrow"}, {"to-night", "tonight"},
    {R"(e\.g)", "e g|for example"}, {R"(i\.e)", "i e|that is"},
    {"approx", "approximately"}, {"dept", "department"}, {"govt", "government"},
    {"blvd", "boulevard"}, {"rd", "road"}, {"hwy", "highway"},
    {"ltd", "limited"}, {"bros", "brothers"}, {"viz", "viz|namely"},
    {"cf", "c f|compare"}, {"w/o", "without"}, {"and/or", "and or"},
    {"feb", "february"}, {"apr", "april"}, {"aug", "august"},
    {"sep|sept", "september"}, {"oct", "october"}, {"nov", "november"},
    {"dec", "december"}, {"tue|tues", "tuesday"}, {"thur|thurs", "thursday"},
    {"fri", "friday"},
    // These are also words.
    {"jan", "january", "", kBeforeNumber}, {"jan", "jan|january"},
    {"mar", "march", "", kBeforeNumber}, {"mar", "mar|march"},
    {"jun", "june", "", kBeforeNumber}, {"jun", "jun|june"},
    {"jul", "july", "", kBeforeNumber}, {"jul", "jul|july"},
    {"mon", "mon|monday"}, {"thu", "thu|thursday"}, {"ave", "ave|avenue"},
    {"wed", "wed|wednesday", "", "[.,]"}, {"sat", "sat|saturday", "", "[.,] .*\\d"},
    {"sun", "sun|sunday", "", "[.,] .*\\d"}, {"co", "co|company|county"},
    {"inc", "inc|incorporated"}, {"corp", "corp|corporation"},
    {"gen", "gen|general"}, {"col", "col|colonel"}, {"maj", "maj|major"},
    {"gov", "gov|governor"}, {"sen", "sen|senator"}, {"rev", "rev|reverend"},
    {"rep", "rep|representative"}, {"hon", "hon|honorable"},
    {"pres", "pres|president"}, {"ft", "ft|fort|feet"}, {"v", "v|versus", "", R"(\. )"},
    {"no", "number|no", "", R"(\. \d)"}, {"no", "no|number", "", R"( \d)"},
    {"nos", "numbers", "", kBeforeNumber}, {"p", "page|p", "", R"(\. \d)"},
    {"pp", "pages", "", kBeforeNumber}, {"fig", "figure|fig", "", kBeforeNumber},
    {"ch|chap", "chapter", "", R"(\. [\divxl])"}, {"vol", "volume", "", R"(\.? [\divxl])"},
    {"sec", "section", "", R"(\. \d)"}, {"art", "art|article", "", R"(\. \d)"},
    {"apt", "apt|apartment", "", kBeforeNumber}, {"ext", "extension", "", kBeforeNumber},
    {"fr", "father|french"}, {"adm", "admiral"}, {"calif", "california"},
    {"n", "n|north", "", R"(\. )"}, {"s", "s|south", "", R"(\. )"}, {"e", "e|east", "", R"(\. )"},
    {"w", "w|west", "", R"(\. )"}, {R"(v(\d[\d.]*))", "(v|version) {1}"},
    {"ww(i|ii)", "world war {1:roman}"},
    {"tel", "tel|telephone"}, {"c|ca", "{0}|circa", "", R"(\. \d)"},
    {R"(no\.(\d+))", "number {1}"}, {R"(p\.(\d+))", "page {1}"},
    {R"((?:[a-z]\.)+[a-z])", "{0:letters}"}};

const Forms kSigns = {
    {"&", "and"}, {R"(\+)", "plus|and"}, {"=", "equals|is"}, {"@", "at"},
    {"×", "times|by"}, {"÷", "divided by"}, {"±", "plus or minus"},
    {"§", "section"}, {"%|°|¢|" + kCurrency, "{0:unit}|{0:units}"},
    {"x", "x|times|by", kAfterNumber}, {kNumber + "x" + kNumber, "{1} (by|times|x) {2}"},
    {kNumber + "x", "{1} (times|x)"},
    {"(?:-|−)(.+)", "(minus|negative) {1}"},
    {R"(\.(\d+)(\D.*))", "(|zero) point {1:digits} {2}"}, {R"(\.(\d+))", "(|zero) point {1:digits}"},
    {"#(.+)", "number {1}|{1}"}, {R"(\d.*)", "number {0}", "# "}, {".+", "{0}|hashtag {0}", "#"},
    {R"(\d.*)", "{0}|(about|approximately) {0}", "(?:~|≈) ?"},
    {R"(\d.*)", "{0}|(less than|under) {0}", "< ?"},
    {R"(\d.*)", "{0}|(greater than|more than|over) {0}", "> ?"},
    {".+", "{0} (|slash|over|divided by|or)", "", " /"},
    {R"(\d.*)", "{0} (|times)", "", R"( \* \d)"},
    {"([a-z])#", "{1} sharp"}, {"¶", "paragraph"}, {"©", "copyright"}, {"π", "pi"},
    {"№|nº|n°", "number"}, {"≥", "greater than or equal to|at least"}, {"≤", "less than or equal to|at most"},
    {"([^<>]+)<([^<>]+)", "{1} (|is) less than {2}"}, {"([^<>]+)>([^<>]+)", "{1} (|is) greater than {2}"},
    {".+", "{0} (|less than|is less than)", "", " <"}, {".+", "{0} (|greater than|is greater than)", "", " > "},
    {"([a-z]{1,2})&([a-z]{1,2})", "{1:letters} and {2:letters}"}, {"w", "with", "", "/"}};

const Forms kFootnotes = {
    {R"((.+?)[.,;:!?"]*\[[\w\]\[,-]+)", "{1}"},
    {"(\\w)²", "{1} squared"}, {"(\\w)³", "{1} cubed"},
    {"(.+?)[.,;:!?\"]*" + kRaisedDigits, "{1}"},
    {R"(([a-z']{3,})[.,;!?]"?\d{1,3})", "{1}|{1:parts} {0:digits}"}};

const Forms kDates = {
    {kDay, "(|the) {1:ordinal}", kMonth + R"(\.? )"},
    {kDay + "(?:st|nd|rd|th)", "(|the) {1:ordinal}", kMonth + R"(\.? )"},
    {kDay + "(?:st|nd|rd|th)?", "(|the) {1:ordinal} (of|)", "", R"(\.? )" + kMonth},
    {kDay + "-" + kDay, "{1:ordinal} (to|through) (|the) {2:ordinal}", kMonth + R"(\.? )"},
    {kMonthNumber + "[/.-]" + kDay + "[/.-]" + kYear, "{1:month} ({2:ordinal}|the {2:ordinal}|{2}) {3}"},
    {kDay + "[/.-]" + kMonthNumber + "[/.-]" + kYear, "(the|) {1:ordinal} (of|) {2:month} {3}"},
    {R"((\d{4})[/.-])" + kMonthNumber + "[/.-]" + kDay,
     "{2:month} (|the) {3:ordinal} {1}|(the|) {3:ordinal} of {2:month} {1}"},
    {R"((\d\d?|\d{4})[/.-](\d\d?)[/.-](\d\d|\d{4}))", "{1} {2} {3}|{1} slash {2} slash {3}"},
    {kDay + "-" + kDay, "(the|) {1:ordinal} to (the|) {2:ordinal} (of|)", "", " " + kMonth},
    {kMonthNumber + R"(/(\d{4}))", "{1:month} {2}"},
    {"ad|bc|bce|ce", "{0:letters}|{0}", kAfterNumber}};

const Forms kTimes = {
    {kHour + ":00", "({1:cardinal}|{1:hour}) (o'clock|)|{1} hundred (|hours)"},
    {"12:00", "noon|midnight"}, {"0?0:00|24:00", "midnight"},
    {kHour + ":0([1-9])", "({1:cardinal}|{1}|{1:hour}) oh {2}"},
    {kHour + R"(:([1-5]\d))", "({1:cardinal}|{1}|{1:hour}) {2}"},
    {kHour + ":15", "(|a) quarter (past|after) {1:hour}"},
    {kHour + ":30", "half past {1:hour}"},
    {kHour + ":45", "(|a) quarter to {1:next-hour}"},
    {kHour + R"(:(0[1-9]|[12]\d))", "{2:cardinal} (|minutes) past {1:hour}"},
    {kHour + ":35", "twenty five to {1:next-hour}"}, {R"(0(\d)00)", "(oh|zero) {1} hundred"},
    {kHour + ":40", "twenty to {1:next-hour}"}, {kHour + ":50", "ten to {1:next-hour}"},
    {kHour + ":55", "five to {1:next-hour}"},
    {R"((\d\d?):(\d\d):(\d\d))", "{1} {2} {3}|{1:cardinal} (hours|hour) {2:cardinal} minutes (and|) {3:cardinal} seconds"},
    {R"((\d[\d:.]*)([ap])\.?m)", "{1} {2} m"},
    {"am|pm", "{0:letters}|{0}", kAfterNumber}};

const Forms kMoney = {
    {kCurrency + kNumber, "{2}", "", " " + kScale},
    {kScale, "{1:word} {2:units}", kCurrency + R"([\d.,]+ )"},
    {kCurrency + R"(1(?:\.00)?)", "(one|a) {1:unit}"},
    {kCurrency + kInteger + R"((?:\.00)?)", "{2} ({1:units}|{1:unit}|)"},
    {R"((?:\$|€)0?\.(\d\d))", "{1:cardinal} cents"},
    {R"(£0?\.(\d\d))", "{1:cardinal} (pence|p)"},
    {R"((\$|€))" + kInteger + R"(\.(\d\d))", "{2} ({1:units}|{1:unit}) (and|) {3:cardinal} (cents|)|{2} {3}"},
    {"£" + kInteger + R"(\.(\d\d))", "{1} (pounds|pound) (|and) {2:cardinal} (|pence|p)|{1} {2}"},
    {kCurrency + R"((\d+\.\d+))", "{2} {1:units}"},
    {kCurrency + kNumber + "k", "{2} (thousand|k) ({1:units}|)"},
    {kCurrency + kNumber + "mn?", "{2} million ({1:units}|{1:unit}|)"},
    {kCurrency + kNumber + "bn?", "{2} billion ({1:units}|{1:unit}|)"},
    {kCurrency + kNumber + "-" + kNumber, "{2} to {3} {1:units}"},
    {kNumber, "{1} {2:units}", kCurrency + R"([\d.,]+– )"},
    {kNumber + "k", "{1} (k|thousand)"}, {kNumber + "bn", "{1} billion"}, {kNumber + "m", "{1} (meters|million)"},
    {R"((?:us|a|au|c|ca|nz|hk)(\$.+))", "{1}"}, {R"(us\$)" + kNumber, "{1} u s dollars"},
    {"usd|gbp|eur", "{0:letters}", "", kBeforeNumber}, {kNumber, "{1} ({2:units}|)", "(usd|gbp|eur) "},
    {R"((\d+),(\d\d))", "{1} (|point|euros) {2}"}, {R"((\d\d?)s)", "{1} shillings", "£.*"}, {R"((\d\d?)d)", "{1} pence", R"(\ds\.? )"},
    {R"(([^/]*\d[^/]*)/([a-z]+))", "{1} (per|a|an) ({2}|{2:unit})"},
    {"([a-z]+)/([a-z]+)", "{1:units} per ({2:unit}|{2})", kAfterNumber}};

const Forms kNumbers = {
    {R"(\d{3}[-.]\d{4}|\+?\d+(?:[-.)]+\d+){2,})", "{0:digits}"},
    {R"((?:\$|£|€)?\d.*)", "{0} (to|through|and|minus|)", "", R"( ?(?:–|-|−) (?:\$|£|€)?\d)"},
    {kInteger, "{1:integer}"}, {R"(\d{2,})", "{0:digits}"},
    {kInteger + R"(\.(\d+))", "{1:cardinal} point ({2:digits}|{2:cardinal})"},
    {R"(0\.(\d+))", "(|oh|nought) point {1:digits}"},
    {R"((\d+)\.5)", "{1:cardinal} and a half"},
    {kHour + R"(\.([0-5]\d))", "{1:cardinal} {2}"}, {kHour + R"(\.00)", "{1:cardinal} (|o'clock)"},
    {R"(\d+(?:\.\d+){2,})", "{0:address}"},
    {kInteger + "(?:st|nd|rd|th)", "{1:ordinal}"}, {kInteger + "'?s", "{1:plural}"},
    {R"(\d+/\d+)", "and {0}", R"(\d )"}, {R"((\d+)-(\d+/\d+))", "{1} and {2}"},
    {R"(\d/\d)", "{0} (|of a|of an)", "", " [a-z]"}, {"1|2|3", "{0}|{0:ordinal}", "", " (?:kings|samuel|chronicles|corinthians|thessalonians|timothy|peter|john)"},
    {"000", "thousand", R"(\d )"}, {"1/2", "(a|one|) half|half (a|an)"}, {"1/4", "(a|one|) quarter"}, {"3/4", "three quarters"},
    {R"(1/([3-9]|\d\d+))", "(one|a) {1:ordinal}"},
    {R"(([2-9]|\d\d)/([3-9]|\d\d+))", "{1} {2:ordinals}"},
    {R"((\d+)/(\d+))", "{1} (|over|out of|slash|by) {2}"},
    {kMonthNumber + "/" + kDay, "{1:month} (|the) {2:ordinal}"},
    {kNumber + R"(-((?:\$|£|€)?\d[^-]*))", "{1} (to|through|) {2}"},
    {R"((\d+):([1-9]\d*))", "{1} (|to|verse) {2}"},
    {R"((\d)(?:'|′)(\d\d?))", "{1} (foot|feet) {2} (|inches)"},
    {kNumber, "{1} (feet|foot)", "", "(?:'|′)"}, {kNumber, "{1} (inches|inch)", "", "(?:\"|″)"}};

const std::string kHeading =
    R"(\b(?:chapter|chap|ch|book|part|volume|vol|act|scene|section|canto|psalm|)"
    R"(article|appendix|war|type|class|phase|stage|title|number|no)\.? )";

const Forms kRomanNumerals = {
    {"([ivxlcdm]{2,})", "{1:roman}", kHeading, "", true},
    {"([ivx])", "{1:roman}", kHeading, "(?:[.:]| $)", true},
    {"([ivx]{2,})", "the {1:roman-ordinal}", "[a-z] ", "", true},
    {"([ivx]{2,})", "{1:word}|{1:roman}|(the|) {1:roman-ordinal}"},
    {kRoman, "{1:word}|{1:roman}", kHeading},
    {"([ivxlcdm]{2,}|[vx])", "{1:word}|{1:roman}|(the|) {1:roman-ordinal}", "", "", true},
    {"i", "i|one|the first", "", R"((?:[.,:;)]| $))", true},
    {"i", "i|the first", R"(\b(?:charles|james|elizabeth|george|henry|edward|william|richard|mary|napoleon|louis|philip|)"
                         R"(alexander|nicholas|peter|paul|francis|frederick|ferdinand|wilhelm|leopold|darius) )"},
    {"([ivx]{2,})th", "{1:roman-ordinal}"},
    {"([ivx]{2,})'s", "{0:word}|the {1:roman-ordinals}"}};

const Forms kAddresses = {
    {R"([\w.+-]+@[\w.-]+|(?:\w+://)?(?:[\w-]+\.)+(?:com|org|net|edu|gov|io|uk)(?:/.*)?)", "{0:address}"},
    {R"(\w+://(.+))", "{1}|{0:address}"}, {R"(www\.(.+))", "{0:address}|{1}"},
    {R"([a-z\d-]{2,}(?:[./_][a-z\d-]+)+)", "{0:parts}|{0:address}"},
    {R"(([a-z]+)/([a-z]+))", "{1} (|or|per|and) {2}"},
    {"www", "w w w|dub dub dub|triple w"}, {"http|https", "{0:letters}"}};
// clang-format on

Forms UnitForms() {
  std::set<std::string> symbols;
  for (const auto& [symbol, name] : EnglishUnits()) symbols.insert(symbol);
  Forms forms;
  std::string any;
  for (const std::string& symbol : symbols) {
    const std::string pattern = symbol == "$" ? R"(\$)" : symbol;
    any += (any.empty() ? "" : "|") + pattern;
    if (symbol == "in") forms.push_back({pattern, "in", kAfterNumber});
    forms.push_back({pattern, "{0:unit}", "(?:^| )1 "});
    forms.push_back({pattern, "{0:units}|{0:unit}|{0}", kAfterNumber});
  }
  forms.push_back({"1(" + any + ")", "one {1:unit}"});
  forms.push_back(
      {kNumber + "-?(" + any + ")", "{1} ({2:units}|{2:unit}|{2:letters})"});
  return forms;
}

}  // namespace

const std::vector<WrittenForm>& EnglishForms() {
  static const Forms kAll = [] {
    Forms all;
    for (const Forms& forms :
         {kTitles, kAbbreviations, kSigns, kDates, kTimes, kMoney, kNumbers,
          UnitForms(), kFootnotes, kRomanNumerals, kAddresses})
      all.insert(all.end(), forms.begin(), forms.end());
    return all;
  }();
  return kAll;
}

const std::multimap<std::string, UnitName>& EnglishUnits() {
  static const auto kUnits = [] {
    // clang-format off
    std::multimap<std::string, UnitName> units = {
        {"%", {"percent", "percent"}}, {"¥", {"yen", "yen"}}, {"p", {"penny", "pence"}},
        {"ft", {"foot", "feet"}}, {"in", {"inch", "inches"}}, {"hz", {"hertz", "hertz"}},
        {"khz", {"kilohertz", "kilohertz"}}, {"mhz", {"megahertz", "megahertz"}},
        {"ghz", {"gigahertz", "gigahertz"}}, {"sq", {"square", "square"}},
        {"°c", {"degree celsius", "degrees celsius"}}, {"°c", {"degree", "degrees"}},
        {"°c", {"degree centigrade", "degrees centigrade"}},
        {"°f", {"degree fahrenheit", "degrees fahrenheit"}}, {"°f", {"degree", "degrees"}},
        {"mph", {"mile per hour", "miles per hour"}}, {"mph", {"mile an hour", "miles an hour"}},
        {"km/h", {"kilometer per hour", "kilometers per hour"}},
        {"km/h", {"kilometer an hour", "kilometers an hour"}},
        {"kph", {"kilometer per hour", "kilometers per hour"}}, {"rpm", {"revolution per minute", "revolutions per minute"}},
        {"mbps", {"megabit per second", "megabits per second"}}, {"f", {"fahrenheit", "fahrenheit"}},
        {"f", {"degree fahrenheit", "degrees fahrenheit"}}, {"c", {"celsius", "celsius"}}, {"c", {"degree celsius", "degrees celsius"}},
        {"℃", {"degree celsius", "degrees celsius"}}, {"℉", {"degree fahrenheit", "degrees fahrenheit"}},
        {"m/s", {"meter per second", "meters per second"}}};
    // The plural of these has an s.
    const std::pair<const char*, std::string> regular[] = {
        {"$", "dollar"}, {"£", "pound"}, {"€", "euro"}, {"₹", "rupee"}, {"¢", "cent"},
        {"usd", "dollar"}, {"gbp", "pound"}, {"eur", "euro"}, {"°", "degree"},
        {"mm", "millimeter"}, {"cm", "centimeter"}, {"m", "meter"}, {"km", "kilometer"},
        {"m²", "square meter"}, {"km²", "square kilometer"}, {"m³", "cubic meter"},
        {"yd", "yard"}, {"mi", "mile"}, {"ha", "hectare"}, {"µg", "microgram"}, {"μg", "microgram"}, {"mg", "milligram"}, {"g", "gram"},
        {"kg", "kilogram"}, {"kg", "kilo"}, {"lb", "pound"}, {"lbs", "pound"}, {"oz", "ounce"},
        {"ml", "milliliter"}, {"l", "liter"}, {"gal", "gallon"}, {"tsp", "teaspoon"},
        {"tbsp", "tablespoon"}, {"ms", "millisecond"}, {"s", "second"}, {"sec", "second"},
        {"secs", "second"}, {"min", "minute"}, {"mins", "minute"}, {"h", "hour"}, {"hr", "hour"},
        {"hrs", "hour"}, {"yr", "year"}, {"yrs", "year"}, {"v", "volt"}, {"w", "watt"},
        {"kw", "kilowatt"}, {"kwh", "kilowatt hour"}, {"db", "decibel"}, {"kcal", "calorie"},
        {"kb", "kilobyte"}, {"mb", "megabyte"}, {"gb", "gigabyte"}, {"tb", "terabyte"}};
    // clang-format on
    for (const auto& [symbol, name] : regular)
      units.emplace(symbol, UnitName{name, name + "s"});
    return units;
  }();
  return kUnits;
}

std::string EnglishMonth(int number) {
  constexpr std::array<const char*, 12> kMonths = {
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  return kMonths.at(number - 1);
}

bool IsTitle(std::string_view word) {
  for (const WrittenForm& title : kTitles) {
    for (const std::string_view each : SplitAt(title.word, '|')) {
      if (each == word) return true;
    }
  }
  return false;
}

}  // namespace lexivox
