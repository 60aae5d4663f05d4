#include "acoustic/calibration_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/affixes.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

constexpr std::string_view kCalibrationMagic = "lexivox-calibration";

std::vector<float> ValuesOf(const CalibrationField& field) {
  std::vector<float> copies;
  for (const float* value : field.values) copies.push_back(*value);
  return copies;
}

template <class Measures>
CalibrationField FitField(const char* name, LogisticFit<Measures>* fit) {
  CalibrationField field{name, {&fit->bias}, -1000, 1000, true};
  for (const auto measure : Measures::All())
    field.values.push_back(&(fit->weights.*measure));
  field.former_count = 1 + Measures::kLeastInFile;
  return field;
}

std::string Demand(const CalibrationField& field) {
  const size_t count = field.values.size();
  if (count == 1) return fmt::format("a number after {}", field.name);
  if (field.former_count == 0 || field.former_count == count)
    return fmt::format("{} numbers after {}", count, field.name);
  return fmt::format("{} numbers after {}, or {}", field.former_count,
                     field.name, count);
}

}  // namespace

CalibrationFields WithCommonFields(CalibrationFields own,
                                   Calibration* calibration) {
  Verification& verification = calibration->verification;
  const CalibrationFields common = {
      {"word-cost", {&calibration->insertion_costs.word}, -100, 1000},
      {"grammar-word-cost",
       {&calibration->insertion_costs.acceptor_word},
       0,
       1000},
      {"silence-cost", {&calibration->insertion_costs.silence}, 0, 1000},
      {"noise-cost", {&calibration->insertion_costs.noise}, 0, 1000},
      {"pronunciation-weight", {&calibration->pronunciation_weight}, 0, 100},
      {"alignment-weight", {&calibration->alignment.weight}, 0, 100},
      {"alignment-misreading-weight",
       {&calibration->alignment.misreading_weight},
       0,
       100},
      {"alignment-noise-cost", {&calibration->alignment.noise}, 0, 1000},
      {"rejection-allowance", {&verification.sentence.fixed}, -1e4F, 1e4F},
      {"rejection-allowance-per-frame",
       {&verification.sentence.for_each_frame},
       -100,
       100},
      {"confidence-slope", {&verification.lattice.slope}, 0, 10},
      {"confidence-bias", {&verification.lattice.bias}, -10, 10},
      FitField("speech-fit", &verification.speech),
      FitField("word-fit", &verification.word),
      FitField("keyword-fit", &verification.keyword),
      {"min-word-confidence",
       {&verification.min_word_confidence},
       0.0001F,
       0.9999F,
       true},
      {"min-keyword-confidence",
       {&verification.min_keyword_confidence},
       0,
       1,
       true}};
  own.insert(own.end(), common.begin(), common.end());
  return own;
}

std::string ToCalibrationText(const CalibrationFields& fields,
                              const CalibrationFields& defaults) {
  std::string text = fmt::format("{} 1\n", kCalibrationMagic);
  for (size_t i = 0; i < fields.size(); ++i) {
    std::vector<float> values = ValuesOf(fields[i]);
    if (fields[i].is_optional && values == ValuesOf(defaults[i])) continue;
    const auto rest =
        values.begin() + static_cast<ptrdiff_t>(fields[i].former_count);
    if (rest != values.begin() &&
        std::all_of(rest, values.end(), [](float value) { return value == 0; }))
      values.erase(rest, values.end());
    text += fmt::format("{} {}\n", fields[i].name, fmt::join(values, " "));
  }
  return text + "end\n";
}

void ParseCalibration(TextReader* reader, const CalibrationFields& fields) {
  const auto next_name = [&] {
    do {
      if (!reader->NextLine())
        reader->Reject(
            "the file ends before the line 'end'; it is cut short, so get it "
            "again");
    } while (StartsWith(reader->line(), "#"));
    return FoldCase(reader->fields()[0]);
  };
  if (next_name() != kCalibrationMagic)
    reader->Reject("expected '{} 1'; the file is damaged, so get it again",
                   kCalibrationMagic);
  if (reader->ToCount(reader->FieldsFrom(1), UINT32_MAX) > 1)
    reader->Reject("this is a calibration of a later format; upgrade Lexivox");
  std::map<std::string, CalibrationField> missing;
  for (const CalibrationField& field : fields)
    missing.emplace(field.name, field);
  for (std::string name; (name = next_name()) != "end"; missing.erase(name)) {
    if (missing.count(name) == 0)
      reader->Reject("{} is unknown or stands twice; remove the line",
                     Quote(name));
    const CalibrationField& field = missing.at(name);
    const size_t count = reader->fields().size() - 1;
    if (count != field.values.size() &&
        (count == 0 || count != field.former_count))
      reader->Reject("give {}", Demand(field));
    for (size_t i = 0; i < field.values.size(); ++i) {
      const double value =
          i < count ? reader->ToNumber(reader->fields()[1 + i]) : 0;
      if (static_cast<float>(value) < field.min ||
          static_cast<float>(value) > field.max)
        reader->Reject("set {} within {} to {}", name, field.min, field.max);
      *field.values[i] = static_cast<float>(value);
    }
  }
  for (const auto& [name, field] : missing) {
    if (!field.is_optional)
      reader->Reject("{} is missing; add a line for it", name);
  }
}

}  // namespace lexivox
