#include "tools/formats/formatter.h"

#include "base/text_reader.h"
#include "tools/console.h"
#include "tools/formats/json_lines.h"
#include "tools/formats/subtitles.h"
#include "tools/formats/text_grid.h"

namespace lexivox {
namespace {

class TextFormatter : public Formatter {
 public:
  explicit TextFormatter(const std::string& /*id*/) {}

  std::string Add(const Result& result) override { return result.text + "\n"; }
};

class KaldiFormatter : public Formatter {
 public:
  explicit KaldiFormatter(const std::string& id) : id_(WithoutSpaces(id)) {}

  std::string Begin() override { return id_; }
  std::string Add(const Result& result) override { return " " + result.text; }
  std::string End(double /*duration_seconds*/) override { return "\n"; }

 private:
  std::string id_;
};

class CtmFormatter : public Formatter {
 public:
  explicit CtmFormatter(const std::string& id) : id_(WithoutSpaces(id)) {}

  std::string Add(const Result& result) override {
    std::string lines;
    for (const Word& word : result.words) {
      lines +=
          fmt::format("{} 1 {:.2f} {:.2f} {} {:.3f}\n", id_, word.start_seconds,
                      word.end_seconds - word.start_seconds,
                      WithoutSpaces(word.text), word.confidence.value_or(1));
    }
    return lines;
  }

 private:
  std::string id_;
};

template <class Kind>
std::unique_ptr<Formatter> Make(const std::string& id) {
  return std::make_unique<Kind>(id);
}

}  // namespace

const std::vector<OutputFormat>& OutputFormats() {
  static const std::vector<OutputFormat> kFormats = {
      {"text", "txt", true, Make<TextFormatter>},
      {"kaldi", "txt", true, Make<KaldiFormatter>},
      {"jsonl", "jsonl", true, MakeJsonFormatter},
      {"ctm", "ctm", true, Make<CtmFormatter>},
      {"srt", "srt", false, MakeSrtFormatter},
      {"vtt", "vtt", false, MakeVttFormatter},
      {"textgrid", "TextGrid", false, MakeTextGridFormatter}};
  return kFormats;
}

const OutputFormat& FindOutputFormat(const std::string& name) {
  for (const OutputFormat& format : OutputFormats()) {
    if (format.name == name) return format;
  }
  throw UsageError(fmt::format("there is no format '{}'", name));
}

}  // namespace lexivox
