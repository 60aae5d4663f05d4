#include "tools/command_line.h"

#include <CLI/CLI.hpp>
#include <map>
#include <memory>

#include "acoustic/scorer.h"
#include "base/output_file.h"
#include "base/text_reader.h"
#include "tools/console.h"
#include "tools/formats/formatter.h"
#include "tools/listen.h"
#include "tools/lm.h"
#include "tools/transcribe.h"

namespace lexivox {
namespace {

using Command = std::function<int()>;

// Declares a subcommand whose flags fill an `Options`.
template <class Options>
class Subcommand {
 public:
  Subcommand(CLI::App* parent, const std::string& name,
             const std::string& summary, const std::string& example,
             int (*run)(const Options&), Command* chosen)
      : app_(parent->add_subcommand(name, summary)) {
    app_->footer("Example:\n  " + example);
    app_->callback([options = options_, run, chosen] {
      *chosen = [options, run] { return run(*options); };
    });
  }

  CLI::App* app() const { return app_; }
  Options* operator->() const { return options_.get(); }

 private:
  CLI::App* app_;
  std::shared_ptr<Options> options_ = std::make_shared<Options>();
};

CLI::Option* AddText(CLI::App* app, const std::string& flags,
                     std::string* value, const std::string& kind,
                     const std::string& help) {
  const auto is_given = [](const std::string& text) {
    return text.empty() ? "is empty" : std::string();
  };
  return app->add_option(flags, *value, help)->type_name(kind)->check(is_given);
}

CLI::Option* AddChoice(CLI::App* app, const std::string& flags,
                       const std::vector<std::string>& choices,
                       const std::string& help,
                       const std::function<void(const std::string&)>& set) {
  return app->add_option_function<std::string>(flags, set, help)
      ->type_name("")
      ->check(CLI::IsMember(choices));
}

CLI::Option* AddChoice(CLI::App* app, const std::string& flags,
                       std::string* value,
                       const std::vector<std::string>& choices,
                       const std::string& help) {
  return AddChoice(app, flags, choices, help,
                   [value](const std::string& text) { *value = text; });
}

// `Target` is `Number` or an optional one.
template <class Number, class Target>
CLI::Option* AddNumber(CLI::App* app, const std::string& flags, Target* target,
                       Number min, Number max, const std::string& kind,
                       const std::string& help) {
  const auto set = [=](const std::string& text) {
    const double value = ParseNumber(text).value_or(NAN);
    if (!(value >= min && value <= max) ||
        (std::is_integral_v<Number> && value != std::floor(value))) {
      throw UsageError(fmt::format("{} takes a {}number from {} to {}", flags,
                                   std::is_integral_v<Number> ? "whole " : "",
                                   min, max));
    }
    *target = static_cast<Number>(value);
  };
  return app->add_option_function<std::string>(flags, set, help)
      ->type_name(kind);
}

void AddLmFlag(CLI::App* app, std::string* path) {
  AddText(app, "--lm", path, "FILE",
          "ARPA or Sphinx trie language model (default: US English)");
}

void AddOutputFlag(
    CLI::App* app, std::string* path,
    const std::string& help = "Output file (default: standard output)") {
  AddText(app, "-o,--output", path, "PATH", help);
}

void AddModelFlags(CLI::App* app, ModelOptions* options) {
  AddText(app, "--model", &options->acoustic_model, "DIR",
          "Acoustic model (default: US English)");
  AddText(app, "--dict", &options->dictionary, "FILE",
          "Pronouncing dictionary (default: US English)");
}

void AddSearchFlags(CLI::App* app, RecognizerOptions* options) {
  AddChoice(app, "--preset", {"fast", "default", "accurate"},
            "Speed against accuracy", [options](const std::string& name) {
              options->preset = name == "fast"
                                    ? Preset::kFast
                                    : (name == "accurate" ? Preset::kAccurate
                                                          : Preset::kDefault);
            });
  AddNumber(app, "--beam", &options->beam, 1.0F, HUGE_VALF, "NATS",
            "Search beam");
  AddNumber(app, "--max-active", &options->max_active, 1, INT32_MAX, "N",
            "Most tokens in a frame");
  AddNumber(app, "--lm-weight", &options->lm_weight, 0.0F, 1000.0F, "W",
            "Weight of the language model");
  AddNumber(app, "--endpoint", &options->endpoint_seconds, 0.1, 3600.0,
            "SECONDS", "Silence that ends an utterance");
  AddNumber(app, "--max-utterance", &options->max_utterance_seconds, 2.0,
            3600.0, "SECONDS", "Longest utterance (default: 30)");
}

void AddAudioFlags(CLI::App* app, DecodeOptions* options) {
  std::vector<std::string> formats;
  for (const OutputFormat& format : OutputFormats())
    formats.push_back(format.name);
  AddChoice(app, "--format", &options->format, formats,
            "Output format (default: " + options->format + ")");
  AddNumber(app, "--rate", &options->pcm_rate_hz, 1000, 768000, "HZ",
            "Rate of headerless 16-bit PCM (default: 16000)");
  AddNumber(app, "--channels", &options->pcm_channels, 1, kMaxChannels, "N",
            "Channels of headerless PCM (default: 1)");
}

void AddDecodeFlags(CLI::App* app, DecodeOptions* options) {
  AddModelFlags(app, &options->model);
  AddLmFlag(app, &options->model.language_model);
  AddSearchFlags(app, &options->recognizer);
  AddAudioFlags(app, options);
}

void AddTranscribe(CLI::App* parent, Command* chosen) {
  const Subcommand command(
      parent, "transcribe", "Turn recordings into text",
      "lexivox transcribe talk.mp3 --format srt -o talk.srt", RunTranscribe,
      chosen);
  CLI::App* app = command.app();
  app->add_option("FILE", command->files, "Recordings; - is standard input")
      ->type_name("");
  AddText(app, "--list", &command->list, "FILE",
          "Lines of 'id path', or paths");
  AddOutputFlag(app, &command->decode.output,
                "A file, or a folder/ with a result for each recording");
  AddDecodeFlags(app, &command->decode);
  AddText(app, "--utt2spk", &command->utt2spk, "FILE",
          "Lines of 'id speaker'; a speaker's recordings share adaptation");
  AddNumber(app, "-j,--jobs", &command->num_threads, 1, 1024, "N",
            "Threads (default: 1)");
  AddText(app, "--shard", &command->shard, "I/N",
          "Do only the I-th of N parts");
  app->add_flag("--resume", command->resume,
                "Skip results that the output folder has");
}

void AddListen(CLI::App* parent, Command* chosen) {
  const Subcommand command(
      parent, "listen",
      "Decode the microphone, or PCM on standard input, as it arrives",
      "arecord -q -f S16_LE -r 16000 -t raw | lexivox listen -", RunListen,
      chosen);
  CLI::App* app = command.app();
  AddText(app, "INPUT", &command->input, "", "- for standard input");
  AddText(app, "--device", &command->device, "NAME",
          "Input device: its number, or part of its name");
  app->add_flag("--list-devices", command->list_devices,
                "List the input devices");
  AddOutputFlag(app, &command->decode.output);
  AddDecodeFlags(app, &command->decode);
}

void AddLm(CLI::App* parent, Command* chosen) {
  CLI::App* group =
      parent->add_subcommand("lm", "Score, convert and train language models")
          ->require_subcommand(1);
  group->footer("Example:\n  echo 'go forward' | lexivox lm score");
  const Subcommand score(
      group, "score",
      "Print the log10 probability of each line of standard input",
      "echo 'go forward' | lexivox lm score", RunLmScore, chosen);
  AddLmFlag(score.app(), &score->language_model);
  AddOutputFlag(score.app(), &score->output);

  const Subcommand convert(
      group, "convert", "Write a model as ARPA or as an OpenFst file",
      "lexivox lm convert --backoff failure -o G.fst", RunLmConvert, chosen);
  AddLmFlag(convert.app(), &convert->language_model);
  AddOutputFlag(convert.app(), &convert->output);
  AddChoice(convert.app(), "--format", &convert->format, {"arpa", "fst"},
            "Default: fst if the output ends in .fst");
  AddChoice(convert.app(), "--backoff", &convert->backoff,
            {"exact", "failure", "epsilon"},
            "How an FST backs off (default: exact, in <T,T>)");
}

Command Print(const std::string& text) {
  return [text] {
    WriteWholeFile(std::string(kStandardStream), text);
    return kExitDone;
  };
}

}  // namespace

Command ParseCommandLine(int argc, const char* const* argv) {
  CLI::App app("Lexivox: fast streaming speech recognition", "lexivox");
  app.set_version_flag("--version",
                       fmt::format("lexivox {} (kernel: {})", Version(),
                                   AvailableKernels().front().name));
  app.require_subcommand(0, 1);
  app.footer("Example:\n  lexivox transcribe speech.wav");
  Command chosen;
  AddTranscribe(&app, &chosen);
  AddListen(&app, &chosen);
  AddLm(&app, &chosen);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    return Print(version.what() + std::string("\n"));
  } catch (const CLI::CallForHelp&) {
    return Print(app.help());
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  if (!chosen) throw UsageError("name a command, such as transcribe");
  return chosen;
}

}  // namespace lexivox
