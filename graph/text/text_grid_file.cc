#include "graph/text/text_grid_file.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/text_reader.h"

namespace lexivox {
namespace {

// Both forms are one row of numbers and quoted texts. The long one has labels
// and [indices] between them.
class GridValues {
 public:
  GridValues(std::string_view text, std::string name)
      : rest_(text), name_(std::move(name)) {}

  std::string Text() {
    if (!SkipToValue() || rest_[0] != '"') Reject("a text in double quotes");
    std::string text;
    do {
      const size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) Reject("a closing double quote");
      text += rest_.substr(1, close);
      Skip(close + 1);
    } while (StartsWith(rest_, "\""));
    text.pop_back();
    return text;
  }

  double Number() {
    const std::optional<double> number =
        SkipToValue() ? NumberHere() : std::nullopt;
    if (!number) Reject("a number");
    Skip(Field().size());
    return *number;
  }

  size_t Count() {
    const double count = Number();
    if (count < 0 || count != std::floor(count) ||
        count > static_cast<double>(rest_.size()))
      Reject("the number of the items that follow");
    return static_cast<size_t>(count);
  }

  // Returns false at the end.
  bool SkipToValue() {
    while (!rest_.empty() && rest_[0] != '"' && !NumberHere()) {
      const char close = rest_[0] == '!' ? '\n' : ']';
      Skip(rest_[0] == '!' || rest_[0] == '['
               ? rest_.find(close)
               : std::max<size_t>(Field().size(), 1));
    }
    return !rest_.empty();
  }

  size_t line_number() const { return line_number_; }

  [[noreturn]] void Reject(const char* expected) const {
    Fail(
        "{}:{}: expected {}; open the TextGrid in Praat and save it as a text "
        "file",
        name_, line_number_, expected);
  }

 private:
  std::string_view Field() const {
    return rest_.substr(0, rest_.find_first_of(" \t\n=[\"!"));
  }

  // Some programs write the decimal comma of their user's country.
  std::optional<double> NumberHere() const {
    std::string field(Field());
    std::replace(field.begin(), field.end(), ',', '.');
    const std::optional<double> number = ParseNumber(field);
    return number && std::isfinite(*number) ? number : std::nullopt;
  }

  void Skip(size_t size) {
    const std::string_view skipped = rest_.substr(0, size);
    line_number_ += std::count(skipped.begin(), skipped.end(), '\n');
    rest_.remove_prefix(skipped.size());
  }

  std::string_view rest_;
  std::string name_;
  size_t line_number_ = 1;
};

// A tier of points has no intervals.
SpeakerTier ReadTier(GridValues* values) {
  const std::string kind = values->Text();
  if (kind != "IntervalTier" && kind != "TextTier")
    values->Reject("an IntervalTier or a TextTier");
  SpeakerTier tier;
  tier.name = Trim(values->Text());
  values->Number();
  values->Number();
  for (size_t left = values->Count(); left > 0; --left) {
    const double start = values->Number();
    const double end = kind == "TextTier" ? start : values->Number();
    const std::string text(Trim(values->Text()));
    if (kind != "TextTier" && !text.empty())
      tier.intervals.push_back(
          {std::max(start, 0.0), end, text, values->line_number()});
  }
  return tier;
}

// "Ann - words" is of the speaker "Ann", and "words" of none.
struct TierName {
  explicit TierName(const std::string& name) {
    static const std::set<std::string> kParts = {
        "utterance", "word",          "phone",      "sentence", "syllable",
        "text",      "transcription", "transcript", "ortho",    "phoneme",
        "phrase",    "silence",       "speech",     "default",  ""};
    const size_t dash = name.rfind(" - ");
    part = FoldCase(dash == std::string::npos ? name : name.substr(dash + 3));
    if (EndsWith(part, "s")) part.pop_back();
    if (kParts.count(part) == 0) {
      part.clear();
      speaker = name;
    } else if (dash != std::string::npos) {
      speaker = name.substr(0, dash);
    }
  }

  bool is_below_words() const {
    return part == "phone" || part == "phoneme" || part == "syllable";
  }

  std::string speaker;
  std::string part;
};

// ELAN's users call a free translation "ft@Ann".
bool HoldsNotes(const std::string& tier_name) {
  static const std::set<std::string> kKinds = {
      "note",  "notes",   "comment",     "comments",
      "gloss", "glosses", "translation", "translations"};
  std::string name = FoldCase(tier_name);
  for (const char* code : {"ft@", "ge@", "nt@", "ref@"}) {
    if (StartsWith(name, code)) return true;
  }
  std::replace_if(
      name.begin(), name.end(),
      [](char each) { return each < 'a' || each > 'z'; }, ' ');
  const std::vector<std::string_view> words = SplitFields(name);
  return std::any_of(words.begin(), words.end(), [](std::string_view word) {
    return kKinds.count(std::string(word)) != 0;
  });
}

void JoinWords(std::vector<SpeakerTier::Interval>* intervals) {
  constexpr double kMarginSeconds = 0.15;
  std::vector<SpeakerTier::Interval> joined;
  for (SpeakerTier::Interval word : *intervals) {
    if (word.text == "sil" || word.text == "sp") continue;
    word.start_seconds = std::max(word.start_seconds - kMarginSeconds, 0.0);
    word.end_seconds += kMarginSeconds;
    if (joined.empty() || word.start_seconds >= joined.back().end_seconds) {
      joined.push_back(std::move(word));
    } else {
      joined.back().end_seconds = word.end_seconds;
      joined.back().text += " " + word.text;
    }
  }
  *intervals = std::move(joined);
}

std::vector<SpeakerTier> ChooseTiers(std::vector<SpeakerTier> all,
                                     std::vector<std::string>* passed_over) {
  std::set<std::string> with_utterances;
  for (const SpeakerTier& tier : all) {
    const TierName name(tier.name);
    if (!tier.intervals.empty() && name.part != "word" &&
        !name.is_below_words())
      with_utterances.insert(name.speaker);
  }
  std::vector<SpeakerTier> chosen;
  for (SpeakerTier& tier : all) {
    const TierName name(tier.name);
    if (tier.intervals.empty() || name.is_below_words() ||
        (name.part == "word" && with_utterances.count(name.speaker) != 0))
      continue;
    if (HoldsNotes(tier.name)) {
      passed_over->push_back(Quote(tier.name));
      continue;
    }
    const bool has_single_words = std::all_of(
        tier.intervals.begin(), tier.intervals.end(),
        [](const auto& each) { return SplitFields(each.text).size() == 1; });
    if (name.part == "word" && has_single_words) JoinWords(&tier.intervals);
    tier.names_speaker = !name.speaker.empty();
    if (tier.names_speaker) tier.name = name.speaker;
    chosen.push_back(std::move(tier));
  }
  return chosen;
}

}  // namespace

bool IsTextGrid(std::string_view text) {
  text = Trim(text);
  const std::string_view first_line = text.substr(0, text.find('\n'));
  return first_line.find("\"ooTextFile") != std::string_view::npos ||
         StartsWith(first_line, "\"Praat chronological");
}

std::vector<SpeakerTier> ParseTextGrid(std::string_view text,
                                       const std::string& name,
                                       const WarningHandler& warn) {
  GridValues values(text, name);
  if (!StartsWith(values.Text(), "ooTextFile") ||
      !StartsWith(values.Text(), "TextGrid"))
    values.Reject("the object class TextGrid");
  values.Number();
  values.Number();
  std::vector<SpeakerTier> tiers;
  for (size_t left = values.SkipToValue() ? values.Count() : 0; left > 0;
       --left)
    tiers.push_back(ReadTier(&values));
  if (values.SkipToValue())
    Fail(
        "{}:{}: goes on past its last interval; correct the sizes of the "
        "TextGrid and its tiers",
        name, values.line_number());
  std::vector<std::string> passed_over;
  tiers = ChooseTiers(std::move(tiers), &passed_over);
  if (!passed_over.empty())
    warn(fmt::format(
        "{}: by their names these tiers are no speech, and are left out: {}",
        name, ListSome(passed_over)));
  return tiers;
}

}  // namespace lexivox
