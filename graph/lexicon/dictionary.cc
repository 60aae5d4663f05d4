#include "graph/lexicon/dictionary.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/unicode.h"

namespace lexivox {
namespace {

// "read(2)" is a variant of "read".
std::string_view WithoutVariant(std::string_view word) {
  const size_t open = word.rfind('(');
  const bool is_variant =
      open != std::string_view::npos && open > 0 && word.back() == ')' &&
      ParseNumber(word.substr(open + 1, word.size() - open - 2));
  return is_variant ? word.substr(0, open) : word;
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
  return {};
}

}  // namespace

PhoneFinder::PhoneFinder(const StringTable& phone_names) {
  for (size_t i = 0; i < phone_names.size(); ++i)
    ids_.emplace(phone_names[i], i);
  for (size_t i = 0; i < phone_names.size(); ++i)
    ids_.emplace(FoldCase(phone_names[i]), i);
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

void Dictionary::Read(TextReader* reader, const PhoneFinder& phones,
                      const WarningHandler& warn) {
  size_t num_read = 0;
  std::vector<std::string> left_out;
  std::string first_problem;
  while (reader->NextLine()) {
    const std::string_view word = reader->fields()[0];
    if (IsComment(word)) continue;
    Pronunciation pronunciation;
    const std::string_view unknown =
        ReadPronunciation(*reader, phones, &pronunciation);
    if (unknown.empty()) {
      Add(WithoutVariant(word), std::move(pronunciation));
      ++num_read;
    } else if (word[0] != '#') {
      if (left_out.empty())
        first_problem =
            fmt::format("{}:{}: the acoustic model has no phone {}",
                        reader->name(), reader->line_number(), Quote(unknown));
      left_out.emplace_back(word);
    }
  }
  if (left_out.size() > num_read)
    Fail("{}; use a dictionary made for this model", first_problem);
  if (num_read == 0)
    Fail("{}: has no entries; write lines such as 'hello HH AH L OW'",
         reader->name());
  if (!left_out.empty())
    warn(fmt::format("{}; left out for such phones: {}", first_problem,
                     ListSome(left_out)));
}

void Dictionary::Add(std::string_view word, Pronunciation pronunciation) {
  entries_[FoldCase(word)].push_back(
      {std::string(word), std::move(pronunciation)});
}

std::vector<Pronunciation> Dictionary::Find(std::string_view word) const {
  std::vector<Pronunciation> found;
  const auto entries = entries_.find(FoldCase(word));
  if (entries == entries_.end()) return found;
  const bool has_spelling =
      std::any_of(entries->second.begin(), entries->second.end(),
                  [&](const Entry& entry) { return entry.spelling == word; });
  for (const Entry& entry : entries->second) {
    const bool is_repeat = std::any_of(
        found.begin(), found.end(), [&](const Pronunciation& other) {
          return other.phones == entry.pronunciation.phones;
        });
    if (!is_repeat && (!has_spelling || entry.spelling == word))
      found.push_back(entry.pronunciation);
  }
  return found;
}

}  // namespace lexivox
