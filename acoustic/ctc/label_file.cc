#include "acoustic/ctc/label_file.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/affixes.h"
#include "base/file.h"
#include "base/json_file.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

// Stands for a column that the file does not name.
constexpr const char* kUnusedLabel = "<unused>";

class NumberedLabels {
 public:
  explicit NumberedLabels(std::string name) : name_(std::move(name)) {}

  void Add(const std::string& label, std::optional<double> number) {
    if (!number || *number < 0 || *number != std::floor(*number))
      Fail(
          "{}: the label {} has no number of a column; check that it is the "
          "model's list of labels",
          name_, Quote(label));
    if (*number >= kMaxLabels)
      Fail(
          "{}: the label {} is past the limit of {} labels; use a model with "
          "fewer",
          name_, Quote(label), kMaxLabels);
    const auto [entry, is_new] =
        labels_.emplace(static_cast<size_t>(*number), label);
    if (!is_new && entry->second != label)
      Fail("{}: {} and {} both have the number {}; give each its own", name_,
           Quote(entry->second), Quote(label), entry->first);
  }

  void AddObject(const nlohmann::json& object) {
    for (const auto& [label, value] : object.items()) {
      if (value.is_object())
        Fail(
            "{}: has labels for several languages, such as {}; save those of "
            "one in a file of their own",
            name_, Quote(label));
      if (value.is_string()) {
        Add(value.get<std::string>(), ParseNumber(label));
      } else {
        Add(label, value.is_number() ? std::optional(value.get<double>())
                                     : std::nullopt);
      }
    }
  }

  // A unigram tokenizer lists each label with its score.
  void AddList(const nlohmann::json& list) {
    for (size_t i = 0; i < list.size(); ++i) {
      const nlohmann::json& item =
          list[i].is_array() && !list[i].empty() ? list[i][0] : list[i];
      if (!item.is_string())
        Fail("{}: item {} of its list is no text; list the labels", name_, i);
      Add(item.get<std::string>(), i);
    }
  }

  void AddJson(const nlohmann::json& json) {
    if (json.contains("added_tokens") && json["added_tokens"].is_array()) {
      for (const nlohmann::json& added : json["added_tokens"]) {
        if (added.contains("content") && added["content"].is_string() &&
            added.contains("id"))
          AddObject(nlohmann::json::object({{added["content"], added["id"]}}));
      }
    }
    for (const char* key : {"model", "vocab", "labels"}) {
      if (json.contains(key) && json[key].is_structured())
        return AddJson(json[key]);
    }
    json.is_array() ? AddList(json) : AddObject(json);
  }

  void AddLines(std::string bytes) {
    TextReader reader(std::move(bytes), name_, TextForm::kWords);
    std::optional<bool> is_numbered;
    while (reader.NextLine()) {
      const std::vector<std::string_view>& fields = reader.fields();
      if (fields.size() > 2)
        reader.Reject("{} is no label; write one on each line",
                      Quote(reader.line()));
      // The line of the space shows only its number, or nothing. SentencePiece
      // follows each label with a score, and fairseq with a count.
      const std::optional<double> last = ParseNumber(fields.back());
      if (!is_numbered)
        is_numbered = fields.size() == 2 && (last == 0 || last == 1) &&
                      !HasScores(reader.text());
      if (*is_numbered) {
        Add(fields.size() == 2 ? std::string(fields[0]) : " ", last);
        continue;
      }
      if (HasSpaceLineBefore(reader)) Add(" ", labels_.size());
      Add(std::string(fields[0]), labels_.size());
    }
  }

  std::vector<std::string> List() const {
    std::vector<std::string> names;
    for (const auto& [number, label] : labels_) {
      names.resize(number, kUnusedLabel);
      names.push_back(label);
    }
    // Kaldi's and icefall's lists end in auxiliary symbols, with no columns.
    while (!names.empty() && StartsWith(names.back(), "#") &&
           ParseNumber(names.back().substr(1)))
      names.pop_back();
    return names;
  }

 private:
  static bool HasScores(std::string_view text) {
    return text.find("\t-") != std::string_view::npos;
  }

  // One of a single space, between two labels.
  bool HasSpaceLineBefore(const TextReader& reader) const {
    const std::string_view before(reader.text().data(),
                                  reader.line().data() - reader.text().data());
    return EndsWith(before, "\n \n") || (labels_.empty() && before == " \n");
  }

  std::string name_;
  std::map<size_t, std::string> labels_;
};

// A list of lines may begin with "[PAD]" or "{".
bool IsJsonOfLabels(std::string_view text) {
  text = Trim(text);
  return text.size() > 1 && (text[0] == '{' || text[0] == '[') &&
         Trim(text.substr(1)).find_first_of("\"[]}") == 0;
}

LabelList ParseWithAdded(std::string bytes, const std::string& name,
                         const std::string& added_path) {
  if (PieceModel::Fits(bytes)) {
    auto model = std::make_shared<const PieceModel>(bytes, name);
    return {model->pieces(), name, model};
  }
  NumberedLabels labels(name);
  std::string text = DecodeText(std::move(bytes), name, TextForm::kWords);
  if (IsJsonOfLabels(text)) {
    labels.AddJson(ParseJson(std::move(text), name));
  } else {
    labels.AddLines(std::move(text));
  }
  if (IsRegularFile(added_path))
    labels.AddJson(ParseJson(ReadWholeFile(added_path), added_path));
  return {labels.List(), name};
}

}  // namespace

LabelList ParseLabels(std::string bytes, const std::string& name) {
  return ParseWithAdded(std::move(bytes), name, "");
}

LabelList ReadLabels(const std::string& path) {
  return ParseWithAdded(
      ReadWholeFile(path), InputName(path),
      StemOf(path) == "vocab" ? FolderOf(path) + "/" + kAddedLabelsFile : "");
}

}  // namespace lexivox
