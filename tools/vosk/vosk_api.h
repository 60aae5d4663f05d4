#ifndef LEXIVOX_TOOLS_VOSK_VOSK_API_H_
#define LEXIVOX_TOOLS_VOSK_VOSK_API_H_

// The C interface of liblexivox-vosk.so, whose names and types are those that
// Vosk's bindings load. See docs/vosk.md.
//
// A failure gives NULL, -1 or an empty result, and lexivox_vosk_last_error()
// says why. Any handle may be NULL, and they may be freed in any order. Threads
// may share a model, and a recognizer serves one at a time.

#ifdef __cplusplus
extern "C" {
#endif

// NOLINTBEGIN(modernize-use-using, readability-identifier-naming): Vosk's
// names, in C.
#pragma GCC visibility push(default)

typedef struct VoskModel VoskModel;
typedef struct VoskRecognizer VoskRecognizer;

// Of this thread's last failure; empty if there was none. Vosk lacks this.
const char* lexivox_vosk_last_error(void);
// Nothing is printed until a level of 0 or more is set. Then errors and
// warnings go to standard error.
void vosk_set_log_level(int level);

// Takes "default", or anything that `lexivox transcribe --model` does.
VoskModel* vosk_model_new(const char* path);
void vosk_model_free(VoskModel* model);
// A number of the word's own, or -1 if its pronunciation would be a guess.
int vosk_model_find_word(VoskModel* model, const char* word);

VoskRecognizer* vosk_recognizer_new(VoskModel* model, float sample_rate);
// A grammar is a JSON list of phrases, whose words are heard in any order.
// "[unk]" stands for other speech, and an empty list for free speech.
VoskRecognizer* vosk_recognizer_new_grm(VoskModel* model, float sample_rate,
                                        const char* grammar);
void vosk_recognizer_set_grm(VoskRecognizer* recognizer, const char* grammar);
void vosk_recognizer_free(VoskRecognizer* recognizer);

void vosk_recognizer_set_words(VoskRecognizer* recognizer, int shows_words);
void vosk_recognizer_set_partial_words(VoskRecognizer* recognizer,
                                       int shows_words);
void vosk_recognizer_set_max_alternatives(VoskRecognizer* recognizer,
                                          int count);
// Alternatives then come as XML.
void vosk_recognizer_set_nlsml(VoskRecognizer* recognizer, int writes_nlsml);

// The pause that ends an utterance: 0.5, 0.375, 0.75 or 2 seconds.
typedef enum VoskEpMode {
  VOSK_EP_ANSWER_DEFAULT,
  VOSK_EP_ANSWER_SHORT,
  VOSK_EP_ANSWER_LONG,
  VOSK_EP_ANSWER_VERY_LONG
} VoskEndpointerMode;
void vosk_recognizer_set_endpointer_mode(VoskRecognizer* recognizer,
                                         VoskEndpointerMode mode);
// In seconds: the longest wait for a word, that pause, and the longest
// utterance.
void vosk_recognizer_set_endpointer_delays(VoskRecognizer* recognizer,
                                           float wait, float pause,
                                           float longest);

// These take one channel on the scale of 16 bits, and return 1 when an
// utterance has ended.
int vosk_recognizer_accept_waveform(VoskRecognizer* recognizer,
                                    const char* bytes, int num_bytes);
int vosk_recognizer_accept_waveform_s(VoskRecognizer* recognizer,
                                      const short* samples, int num_samples);
int vosk_recognizer_accept_waveform_f(VoskRecognizer* recognizer,
                                      const float* samples, int num_samples);

// JSON, valid until the recognizer's next result. The last ends the stream.
const char* vosk_recognizer_partial_result(VoskRecognizer* recognizer);
const char* vosk_recognizer_result(VoskRecognizer* recognizer);
const char* vosk_recognizer_final_result(VoskRecognizer* recognizer);
// Drops what was heard.
void vosk_recognizer_reset(VoskRecognizer* recognizer);

// Lexivox has none of the rest. Nothing can be made, and all else does nothing.
typedef struct VoskSpkModel VoskSpkModel;
VoskSpkModel* vosk_spk_model_new(const char*);
void vosk_spk_model_free(VoskSpkModel*);
VoskRecognizer* vosk_recognizer_new_spk(VoskModel*, float, VoskSpkModel*);
void vosk_recognizer_set_spk_model(VoskRecognizer*, VoskSpkModel*);

void vosk_gpu_init(void);
void vosk_gpu_thread_init(void);
typedef struct VoskBatchModel VoskBatchModel;
VoskBatchModel* vosk_batch_model_new(const char*);
void vosk_batch_model_free(VoskBatchModel*);
void vosk_batch_model_wait(VoskBatchModel*);
typedef struct VoskBatchRecognizer VoskBatchRecognizer;
VoskBatchRecognizer* vosk_batch_recognizer_new(VoskBatchModel*, float);
void vosk_batch_recognizer_free(VoskBatchRecognizer*);
void vosk_batch_recognizer_accept_waveform(VoskBatchRecognizer*, const char*,
                                           int);
void vosk_batch_recognizer_set_nlsml(VoskBatchRecognizer*, int);
void vosk_batch_recognizer_finish_stream(VoskBatchRecognizer*);
const char* vosk_batch_recognizer_front_result(VoskBatchRecognizer*);
void vosk_batch_recognizer_pop(VoskBatchRecognizer*);
int vosk_batch_recognizer_get_pending_chunks(VoskBatchRecognizer*);

typedef struct VoskTextProcessor VoskTextProcessor;
VoskTextProcessor* vosk_text_processor_new(const char*, const char*);
void vosk_text_processor_free(VoskTextProcessor*);
char* vosk_text_processor_itn(VoskTextProcessor*, const char*);

#pragma GCC visibility pop
// NOLINTEND(modernize-use-using, readability-identifier-naming)

#ifdef __cplusplus
}
#endif

#endif  // LEXIVOX_TOOLS_VOSK_VOSK_API_H_
