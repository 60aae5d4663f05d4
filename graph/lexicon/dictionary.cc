#include "graph/lexicon/dictionary.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "base/unicode.h"

namespace lexivox {
namespace {

// By WordPosition.
constexpr std::array<const char*, kNumWordPositions> kPositionMarks = {
    "_I", "_B", "_E", "_S"};

struct DictionaryEntry {
  std::string key;
  std::string spelling;
  Pronunciation pronunciation;
};

// "read(2)" is a variant of "read".
std::string_view WithoutVariant(std::string_view word) {
  const size_t open = word.rfind('(');
  const bool is_variant =
      open != std::string_view::npos && open > 0 && word.back() == ')' &&
      ParseNumber(word.substr(open + 1, word.size() - open - 2));
  return is_variant ? word.substr(0, open) : word;
}

std::string KeyOf(std::string_view word) {
  const std::string folded = FoldCase(word);
  const bool is_ascii = std::all_of(folded.begin(), folded.end(), isascii);
  return is_ascii ? folded : WithPlainApostrophes(folded);
}

bool IsComment(std::string_view first_field) {
  return StartsWith(first_field, ";;") || StartsWith(first_field, "##") ||
         first_field == "#" || first_field == "//";
}

// Returns the first phone that the model lacks, if there is one.
std::string_view ReadPronunciation(const TextReader& reader,
                                   const PhoneFinder& phones,
                                   Pronunciation* pronunciation) {
  const std::vector<std::string_view>& fields = reader.fields();
  for (size_t i = 1; i < fields.size(); ++i) {
    if (const std::optional<PhoneId> phone = phones.Find(fields[i])) {
      pronunciation->phones.push_back(*phone);
      continue;
    }
    if (fields[i][0] == '#') break;
    const std::optional<double> probability = ParseNumber(fields[i]);
    if (!probability || !pronunciation->phones.empty()) return fields[i];
    if (i > 1) continue;  // Some dictionaries add probabilities of silence.
    if (*probability <= 0 || *probability > 1)
      reader.Reject("the probability {} must be above 0 and at most 1",
                    Quote(fields[i]));
    pronunciation->cost = static_cast<float>(-std::log(*probability));
  }
  if (pronunciation->phones.empty() ||
      pronunciation->phones.size() > kMaxWordPhones) {
    reader.Reject("{} needs 1 to {} phones after it, with spaces between them",
                  Quote(fields[0]), kMaxWordPhones);
  }
  phones.MarkPositions(&pronunciation->phones);
  return {};
}

}  // namespace

std::string_view WithoutPositionMark(std::string_view phone) {
  for (const std::string_view mark : kPositionMarks) {
    if (phone.size() > mark.size() && EndsWith(phone, mark))
      return phone.substr(0, phone.size() - mark.size());
  }
  return phone;
}

PhoneFinder::PhoneFinder(const StringTable& phone_names)
    : names_(phone_names), by_position_(phone_names.size()) {
  for (size_t i = 0; i < phone_names.size(); ++i)
    ids_.emplace(phone_names[i], i);
  for (size_t i = 0; i < phone_names.size(); ++i) {
    const std::string plain(WithoutPositionMark(phone_names[i]));
    for (size_t position = 0; position < kNumWordPositions; ++position) {
      const auto marked = ids_.find(plain + kPositionMarks[position]);
      by_position_[i][position] = marked == ids_.end() ? i : marked->second;
    }
    ids_.emplace(plain, i);
  }
  for (size_t i = 0; i < phone_names.size(); ++i)
    ids_.emplace(FoldCase(WithoutPositionMark(phone_names[i])), i);
  // A vowel that the model has only with stress digits counts as stressed.
  for (size_t i = 0; i < phone_names.size(); ++i) {
    const std::string_view name = WithoutPositionMark(phone_names[i]);
    if (name.size() == 3 && name.back() == '1')
      ids_.emplace(FoldCase(name.substr(0, 2)), i);
  }
}

void PhoneFinder::MarkPositions(std::vector<PhoneId>* phones) const {
  for (size_t i = 0; i < phones->size(); ++i)
    (*phones)[i] =
        by_position_[(*phones)[i]]
                    [static_cast<size_t>(PositionInWord(i, phones->size()))];
}

std::optional<PhoneId> PhoneFinder::Find(std::string_view name) const {
  auto found = ids_.find(std::string(name));
  if (found == ids_.end()) found = ids_.find(FoldCase(name));
  if (found == ids_.end() && name.size() > 1 && name.back() >= '0' &&
      name.back() <= '2')
    found = ids_.find(FoldCase(name.substr(0, name.size() - 1)));
  if (found == ids_.end()) return std::nullopt;
  return found->second;
}

Dictionary::Dictionary(TextReader* reader, const PhoneFinder& phones,
                       const WarningHandler& warn) {
  std::vector<DictionaryEntry> entries;
  std::vector<std::string> left_out;
  std::string first_problem;
  while (reader->NextLine()) {
    const std::string_view word = reader->fields()[0];
    if (IsComment(word)) continue;
    Pronunciation pronunciation;
    const std::string_view unknown =
        ReadPronunciation(*reader, phones, &pronunciation);
    if (unknown.empty()) {
      const std::string_view spelling = WithoutVariant(word);
      entries.push_back(
          {KeyOf(spelling), std::string(spelling), std::move(pronunciation)});
    } else if (word[0] != '#') {
      if (left_out.empty())
        first_problem =
            fmt::format("{}:{}: the acoustic model has no phone {}",
                        reader->name(), reader->line_number(), Quote(unknown));
      left_out.emplace_back(word);
    }
  }
  if (left_out.size() > entries.size())
    Fail("{}; use a dictionary made for this model", first_problem);
  if (entries.empty())
    Fail("{}: has no entries; write lines such as 'hello HH AH L OW'",
         reader->name());
  if (!left_out.empty())
    warn(fmt::format("{}; left out for such phones: {}", first_problem,
                     ListSome(left_out)));

  std::stable_sort(entries.begin(), entries.end(),
                   [](const DictionaryEntry& a, const DictionaryEntry& b) {
                     return a.key < b.key;
                   });
  std::vector<std::string> keys;
  std::vector<std::string> spellings;
  RaggedArray<PhoneId>::Builder rows;
  std::vector<float> costs;
  std::string all_words;
  for (DictionaryEntry& entry : entries) {
    all_words += entry.spelling;
    keys.push_back(std::move(entry.key));
    spellings.push_back(std::move(entry.spelling));
    rows.AddRow(entry.pronunciation.phones);
    costs.push_back(entry.pronunciation.cost);
  }
  keys_ = StringTable(keys);
  spellings_ = StringTable(spellings);
  phones_ = rows.Build();
  costs_ = std::move(costs);
  uses_dotless_i_ = UsesDotlessI(all_words);
}

std::vector<Pronunciation> Dictionary::Find(std::string_view word) const {
  const std::string key = KeyOf(word);
  std::vector<Pronunciation> as_spelled;
  std::vector<Pronunciation> in_other_case;
  for (size_t i = keys_.LowerBound(key); i < keys_.size() && keys_[i] == key;
       ++i)
    AddIfNew({{phones_[i].begin(), phones_[i].end()}, costs_[i]},
             spellings_[i] == word ? &as_spelled : &in_other_case);
  return as_spelled.empty() ? in_other_case : as_spelled;
}

bool Dictionary::HasSpelling(std::string_view word) const {
  const std::string key = KeyOf(word);
  for (size_t i = keys_.LowerBound(key); i < keys_.size() && keys_[i] == key;
       ++i) {
    if (spellings_[i] == word) return true;
  }
  return false;
}

std::set<std::string> PhonesInDictionary(TextReader* reader) {
  std::set<std::string> phones;
  bool has_letters = false;  // Some of which may be digits.
  while (reader->NextLine()) {
    const std::vector<std::string_view>& fields = reader->fields();
    if (IsComment(fields[0]) || fields[0][0] == '#') continue;
    has_letters |= fields[0] == kLettersEntry;
    size_t i = 1;
    while (!has_letters && i + 1 < fields.size() && ParseNumber(fields[i]))
      ++i;  // Probabilities.
    for (; i < fields.size() && fields[i][0] != '#'; ++i)
      phones.emplace(fields[i]);
  }
  return phones;
}

void AddIfNew(Pronunciation pronunciation,
              std::vector<Pronunciation>* pronunciations) {
  for (const Pronunciation& other : *pronunciations) {
    if (other.phones == pronunciation.phones) return;
  }
  pronunciations->push_back(std::move(pronunciation));
}

}  // namespace lexivox
