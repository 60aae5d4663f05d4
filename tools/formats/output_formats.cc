#include "tools/formats/output_formats.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text_reader.h"
#include "tools/formats/json_lines.h"
#include "tools/formats/subtitles.h"
#include "tools/formats/text_grid.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

// A script that acts on lines must not take free speech for a command.
std::string MarkedText(const Result& result) {
  return (result.is_fallback ? "[fallback] " : "") + result.text;
}

class TextFormatter : public Formatter {
 public:
  explicit TextFormatter(const Subject& /*subject*/) {}

  std::string Add(const Result& result, int /*channel*/) override {
    return MarkedText(result) + "\n";
  }
};

class KaldiFormatter : public Formatter {
 public:
  explicit KaldiFormatter(const Subject& subject) {
    for (int channel = 0; channel < std::max(subject.num_split_channels, 1);
         ++channel)
      lines_.push_back(WithoutSpaces(subject.IdOfChannel(channel)));
  }

  std::string Add(const Result& result, int channel) override {
    lines_[channel] += " " + MarkedText(result);
    return "";
  }

  std::string End(double /*duration_seconds*/) override {
    std::string text;
    for (const std::string& line : lines_) text += line + "\n";
    return text;
  }

 private:
  std::vector<std::string> lines_;
};

// Scoring tools want the lines in order of channel first.
class CtmFormatter : public Formatter {
 public:
  explicit CtmFormatter(const Subject& subject)
      : subject_(subject), id_(WithoutSpaces(subject.id)) {}

  std::string Add(const Result& result, int channel) override {
    for (const Word& word : result.words) {
      lines_[channel] += fmt::format(
          "{} {} {:.2f} {:.2f} {} {:.3f}\n", id_, subject_.NumberOf(channel),
          word.start_seconds, word.end_seconds - word.start_seconds,
          WithoutSpaces(word.text), word.confidence.value_or(1));
    }
    return std::exchange(lines_[0], "");
  }

  std::string End(double /*duration_seconds*/) override {
    std::string text;
    for (const auto& [channel, lines] : lines_) text += lines;
    return text;
  }

 private:
  Subject subject_;
  std::string id_;
  std::map<int, std::string> lines_;  // By channel.
};

template <class Kind>
std::unique_ptr<Formatter> Make(const Subject& subject) {
  return std::make_unique<Kind>(subject);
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
