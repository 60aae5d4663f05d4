#include "tools/vosk/vosk_api.h"

#include <array>
#include <atomic>
#include <cstdio>
#include <map>
#include <mutex>

#include "tools/vosk/session.h"

struct VoskModel {
  lexivox::Model model;
  std::mutex mutex = {};
  std::map<std::string, int> word_numbers = {};
};

// The session holds a copy of its model, so either may be freed first.
struct VoskRecognizer {
  lexivox::vosk::Session session;
  std::string result = {};
};

namespace {

using lexivox::vosk::Session;

std::atomic<bool> is_logging{false};
// Keeping a failure must not fail.
thread_local std::array<char, 1024> last_error;

void Log(const char* message) {
  if (is_logging) std::fprintf(stderr, "lexivox: %s\n", message);
}

void LogText(const std::string& message) { Log(message.c_str()); }

std::nullptr_t Refuse(const char* message) {
  std::snprintf(last_error.data(), last_error.size(), "%s", message);
  Log(message);
  return nullptr;
}

// Returns whether it worked. No exception may reach C.
template <class Work>
bool Try(const Work& work) {
  try {
    work();
    return true;
  } catch (const std::exception& error) {
    Refuse(error.what());
    return false;
  }
}

template <class T>
T* Given(T* pointer) {
  if (pointer == nullptr)
    throw std::runtime_error(
        "a handle or a text is NULL; check that it was made");
  return pointer;
}

template <class Change>
void Configure(VoskRecognizer* recognizer, const Change& change) {
  Try([&] { change(Given(recognizer)->session.settings()); });
}

template <class Sample>
int AcceptAny(VoskRecognizer* recognizer, const Sample* data, int count) {
  bool has_ended = false;
  const bool worked = Try([&] {
    Session& session = Given(recognizer)->session;
    if (count < 0)
      throw std::runtime_error("the length of the audio is negative");
    if (count > 0) Given(data);
    if constexpr (std::is_same_v<Sample, char>) {
      has_ended = session.AcceptBytes({data, static_cast<size_t>(count)});
    } else {
      has_ended = session.Accept({data, data + count});
    }
  });
  return worked ? static_cast<int>(has_ended) : -1;
}

template <class Method>
const char* ResultBy(VoskRecognizer* recognizer, Method method,
                     const char* empty) {
  const bool worked = Try([&] {
    Given(recognizer)->result = std::invoke(method, Given(recognizer)->session);
  });
  return worked ? recognizer->result.c_str() : empty;
}

constexpr const char* kNoText = "{\n  \"text\" : \"\"\n}";
constexpr const char* kNoSpeakers =
    "Lexivox does not tell speakers apart; go without a speaker model";
constexpr const char* kNoBatches =
    "Lexivox has no batch models; give each thread a recognizer";
constexpr const char* kNoProcessor =
    "Lexivox has no text processor; use its readable text instead";

}  // namespace

const char* lexivox_vosk_last_error() { return last_error.data(); }

void vosk_set_log_level(int level) { is_logging = level >= 0; }

VoskModel* vosk_model_new(const char* path) {
  VoskModel* made = nullptr;
  Try([&] {
    lexivox::ModelOptions options;
    options.acoustic_model =
        lexivox::vosk::AcousticModelFor(Given(path), LogText);
    options.on_warning = LogText;
    made = new VoskModel{lexivox::Model(options)};
  });
  return made;
}

void vosk_model_free(VoskModel* model) { delete model; }

int vosk_model_find_word(VoskModel* model, const char* word) {
  int number = -1;
  Try([&] {
    const std::string text = Given(word);
    if (!Given(model)->model.HasWord(text) && text != "[unk]") return;
    const std::lock_guard lock(model->mutex);
    auto& numbers = model->word_numbers;
    number = numbers.try_emplace(text, numbers.size() + 1).first->second;
  });
  return number;
}

VoskRecognizer* vosk_recognizer_new(VoskModel* model, float sample_rate) {
  return vosk_recognizer_new_grm(model, sample_rate, "[]");
}

VoskRecognizer* vosk_recognizer_new_grm(VoskModel* model, float sample_rate,
                                        const char* grammar) {
  VoskRecognizer* made = nullptr;
  Try([&] {
    Session session(Given(model)->model, sample_rate, LogText);
    session.SetGrammar(Given(grammar));
    made = new VoskRecognizer{std::move(session)};
  });
  return made;
}

void vosk_recognizer_set_grm(VoskRecognizer* recognizer, const char* grammar) {
  Try([&] { Given(recognizer)->session.SetGrammar(Given(grammar)); });
}

void vosk_recognizer_free(VoskRecognizer* recognizer) { delete recognizer; }

void vosk_recognizer_set_words(VoskRecognizer* recognizer, int shows_words) {
  Configure(recognizer,
            [&](auto& settings) { settings.shows_words = shows_words != 0; });
}

void vosk_recognizer_set_partial_words(VoskRecognizer* recognizer,
                                       int shows_words) {
  Configure(recognizer, [&](auto& settings) {
    settings.shows_partial_words = shows_words != 0;
  });
}

void vosk_recognizer_set_max_alternatives(VoskRecognizer* recognizer,
                                          int count) {
  Configure(recognizer,
            [&](auto& settings) { settings.max_alternatives = count; });
}

void vosk_recognizer_set_nlsml(VoskRecognizer* recognizer, int writes_nlsml) {
  Configure(recognizer,
            [&](auto& settings) { settings.writes_nlsml = writes_nlsml != 0; });
}

void vosk_recognizer_set_endpointer_mode(VoskRecognizer* recognizer,
                                         VoskEndpointerMode mode) {
  Try([&] { Given(recognizer)->session.SetEndpointerMode(mode); });
}

void vosk_recognizer_set_endpointer_delays(VoskRecognizer* recognizer,
                                           float wait, float pause,
                                           float longest) {
  Configure(recognizer, [&](auto& settings) {
    settings.longest_wait_seconds = wait;
    settings.endpoint_seconds = pause;
    settings.max_utterance_seconds = longest;
  });
}

int vosk_recognizer_accept_waveform(VoskRecognizer* recognizer,
                                    const char* bytes, int num_bytes) {
  return AcceptAny(recognizer, bytes, num_bytes);
}

int vosk_recognizer_accept_waveform_s(VoskRecognizer* recognizer,
                                      const short* samples, int num_samples) {
  return AcceptAny(recognizer, samples, num_samples);
}

int vosk_recognizer_accept_waveform_f(VoskRecognizer* recognizer,
                                      const float* samples, int num_samples) {
  return AcceptAny(recognizer, samples, num_samples);
}

const char* vosk_recognizer_partial_result(VoskRecognizer* recognizer) {
  return ResultBy(recognizer, &Session::Partial, "{\n  \"partial\" : \"\"\n}");
}

const char* vosk_recognizer_result(VoskRecognizer* recognizer) {
  return ResultBy(recognizer, &Session::TakeResult, kNoText);
}

const char* vosk_recognizer_final_result(VoskRecognizer* recognizer) {
  return ResultBy(recognizer, &Session::TakeFinalResult, kNoText);
}

void vosk_recognizer_reset(VoskRecognizer* recognizer) {
  Try([&] { Given(recognizer)->session.Reset(); });
}

VoskSpkModel* vosk_spk_model_new(const char*) { return Refuse(kNoSpeakers); }
void vosk_spk_model_free(VoskSpkModel*) {}
VoskRecognizer* vosk_recognizer_new_spk(VoskModel*, float, VoskSpkModel*) {
  return Refuse(kNoSpeakers);
}
void vosk_recognizer_set_spk_model(VoskRecognizer*, VoskSpkModel*) {
  Refuse(kNoSpeakers);
}

void vosk_gpu_init() {}
void vosk_gpu_thread_init() {}
VoskBatchModel* vosk_batch_model_new(const char*) { return Refuse(kNoBatches); }
void vosk_batch_model_free(VoskBatchModel*) {}
void vosk_batch_model_wait(VoskBatchModel*) {}
VoskBatchRecognizer* vosk_batch_recognizer_new(VoskBatchModel*, float) {
  return Refuse(kNoBatches);
}
void vosk_batch_recognizer_free(VoskBatchRecognizer*) {}
void vosk_batch_recognizer_accept_waveform(VoskBatchRecognizer*, const char*,
                                           int) {}
void vosk_batch_recognizer_set_nlsml(VoskBatchRecognizer*, int) {}
void vosk_batch_recognizer_finish_stream(VoskBatchRecognizer*) {}
const char* vosk_batch_recognizer_front_result(VoskBatchRecognizer*) {
  return "";
}
void vosk_batch_recognizer_pop(VoskBatchRecognizer*) {}
int vosk_batch_recognizer_get_pending_chunks(VoskBatchRecognizer*) { return 0; }

VoskTextProcessor* vosk_text_processor_new(const char*, const char*) {
  return Refuse(kNoProcessor);
}
void vosk_text_processor_free(VoskTextProcessor*) {}
char* vosk_text_processor_itn(VoskTextProcessor*, const char*) {
  return Refuse(kNoProcessor);
}
