#include "acoustic/ctc/label_set.h"

#include <algorithm>
#include <set>

#include "base/affixes.h"
#include "base/archive.h"
#include "base/error.h"
#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

// BERT's tokenizer marks the pieces that do not begin a word.
constexpr std::string_view kInnerMark = "##";

bool IsBoundaryName(const std::string& name) {
  return name == "|" || name == " " || name == kWordMark ||
         FoldCase(name) == "<space>";
}

// As "<unk>", "[CLS]" and the marks of sentences are.
bool IsSilentText(std::string_view text) {
  constexpr std::u32string_view kMarks = U".,?!;:\"…¿¡«»“”„。，？！、،؟।⁇▁";
  const bool is_bracketed =
      text.size() > 2 && ((text.front() == '<' && text.back() == '>') ||
                          (text.front() == '[' && text.back() == ']'));
  return is_bracketed || Trim(text).empty() ||
         ToCodePoints(text).find_first_not_of(kMarks) == std::u32string::npos;
}

bool HasMark(std::string_view name, std::string_view mark) {
  return name.size() > mark.size() && StartsWith(name, mark);
}

// As "▁¿" does.
bool OpensWithSign(std::string_view name) {
  return HasMark(name, kWordMark) &&
         IsSilentText(name.substr(kWordMark.size()));
}

}  // namespace

LabelSet::LabelSet(LabelList given, std::optional<int> blank)
    : source_(std::move(given.source)),
      piece_model_(std::move(given.piece_model)) {
  constexpr size_t kMostBytes = 200;
  if (given.names.size() > kMaxLabels)
    Fail("{}: has {} labels, and the limit is {}; use a model with fewer",
         source_, given.names.size(), kMaxLabels);
  std::set<std::string> seen;
  for (std::string& name : given.names) {
    if (name.size() > kMostBytes ||
        (name != " " && SplitFields(name).size() > 1))
      Fail("{}: {} cannot be a label; check that it is the right file", source_,
           Quote(name));
    if (!IsSilentText(name) && !seen.insert(name).second)
      Fail("{}: has the label {} twice; give each column its own", source_,
           Quote(name));
    fingerprint_ = HashBytes(name, fingerprint_ + 1);
    labels_.push_back({std::move(name), ""});
  }
  FindBlank(blank);
  fingerprint_ += 2 * blank_ + (piece_model_ ? 1 : 0);
  GiveRoles();
  JudgeLetters();
}

void LabelSet::FindBlank(std::optional<int> given) {
  size_t found = labels_.size();
  // The likeliest last. torchaudio calls its blank "-", and puts it first.
  for (const std::string_view name :
       {"-", "_", "", "ε", "<eps>", "<epsilon>", "<pad>", "[pad]", "<b>",
        "<blk>", "<ctc_blank>", "[blank]", "<blank>"}) {
    const size_t end = name == "-" ? std::min<size_t>(size(), 1) : size();
    for (size_t i = end; i-- > 0;) {
      const std::string& own = labels_[i].name;
      // Greek has that letter too.
      if (name == "ε"
              ? own == name && i == 0 && size() > 1 && labels_[1].name < "\x80"
              : FoldCase(own) == name)
        found = i;
    }
  }
  const auto count = static_cast<int>(size());
  if (given && (*given < -count || *given > count))
    Fail("{}: has {} labels, so the blank cannot be column {}; count from 0",
         source_, count, *given);
  if (given) found = *given < 0 ? count + *given : *given;
  blank_ = static_cast<PhoneId>(found);
  adds_blank_ = found == size();
  if (adds_blank_) labels_.push_back({"<blank>", ""});
}

void LabelSet::GiveRoles() {
  const auto any_has = [&](std::string_view mark) {
    return std::any_of(labels_.begin(), labels_.end(), [&](const Label& label) {
      return HasMark(label.name, mark);
    });
  };
  const bool marks_starts = any_has(kWordMark);
  const bool marks_inner = !marks_starts && any_has(kInnerMark);
  // The plainest wins, and then the first.
  int best_rank = 0;
  for (size_t i = 0; i < size(); ++i) {
    const std::string& name = labels_[i].name;
    const int rank = IsBoundaryName(name)                           ? 3
                     : OpensWithSign(name)                          ? 2
                     : name == "_" && !marks_starts && !marks_inner ? 1
                                                                    : 0;
    if (i == blank_ || rank <= best_rank) continue;
    best_rank = rank;
    boundary_ = i;
  }
  for (size_t i = 0; i < size(); ++i) {
    Label& label = labels_[i];
    const std::string_view mark = marks_starts ? kWordMark : kInnerMark;
    const bool is_marked =
        (marks_starts || marks_inner) && HasMark(label.name, mark);
    const std::string text = label.name.substr(is_marked ? mark.size() : 0);
    const bool parts_words = i == boundary_ || IsBoundaryName(label.name) ||
                             OpensWithSign(label.name);
    label.counts_as = i != blank_ && parts_words ? *boundary_ : blank_;
    if (i == blank_ || label.counts_as != blank_ || IsSilentText(text))
      continue;
    label.counts_as = i;
    label.text = text;
    const char32_t first = ToCodePoints(text)[0];
    const bool shows_ends = marks_starts || marks_inner || boundary_;
    label.is_inner = marks_inner ? is_marked : !is_marked;
    label.starts = !label.is_inner || !shows_ends || IsUnspacedSyllable(first);
    label.continues =
        label.is_inner && !IsUnspacedSyllable(first) &&
        (shows_ends || IsUnspaced(first) || ClingsToLetter(first));
    has_pieces_ |= is_marked;
  }
  if (std::none_of(labels_.begin(), labels_.end(),
                   [](const Label& label) { return label.is_in_words(); }))
    Fail("{}: has no letters or word pieces; check that it is the right file",
         source_);
}

void LabelSet::JudgeLetters() {
  constexpr size_t kEnglishLetters = 26;
  constexpr size_t kLabelsForEachForeignOne = 100;
  was_in_capitals_ =
      std::none_of(labels_.begin(), labels_.end(), [](const Label& label) {
        // The German ß has no capital of its own.
        return label.text != "ß" && HasSmallLetter(label.text);
      });
  std::set<char> english;
  size_t num_foreign = 0;
  const bool is_turkish =
      std::any_of(labels_.begin(), labels_.end(),
                  [](const Label& label) { return label.text == "İ"; });
  for (Label& label : labels_) {
    const std::string small =
        LowerCase(is_turkish ? WithDotlessI(label.text) : label.text);
    if (was_in_capitals_) label.text = small;
    bool is_foreign = false;
    for (const char byte : WithPlainApostrophes(small)) {
      if (byte >= 'a' && byte <= 'z') english.insert(byte);
      is_foreign |= static_cast<unsigned char>(byte) >= 0x80;
    }
    num_foreign += is_foreign ? 1 : 0;
  }
  is_english_ = english.size() == kEnglishLetters &&
                kLabelsForEachForeignOne * num_foreign < size();
}

}  // namespace lexivox
