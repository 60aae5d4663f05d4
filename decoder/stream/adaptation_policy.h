#ifndef LEXIVOX_DECODER_STREAM_ADAPTATION_POLICY_H_
#define LEXIVOX_DECODER_STREAM_ADAPTATION_POLICY_H_

#include <memory>

#include "acoustic/gmm/speaker.h"
#include "decoder/stream/task.h"

namespace lexivox {

// Something that holds for the utterances from a frame of the stream on.
template <class T>
struct From {
  FrameIndex frame;
  T value;
};

// The only place that updates the speaker, notices a new one, or decodes again
// to do better. This one is that of a model that does not adapt: one pass, in
// no voice.
class AdaptationPolicy {
 public:
  virtual ~AdaptationPolicy() = default;

  const Speaker& speaker() const { return speaker_; }
  Voice voice() const { return speaker_.voice(); }
  // Between streams. A speaker that is empty stands for a new one.
  virtual void Reset(const Speaker& /*speaker*/) {}
  virtual void StartStream(const ScoreStream& /*scores*/) {}

  // The best transform so far for the present voice, for a second pass to
  // follow.
  virtual From<FeatureTransform> Lead() const { return {}; }
  virtual void Follow(const From<FeatureTransform>& /*transform*/) {}

  // Hears the frames up to there, which may be ahead of the search.
  virtual void Listen(FrameIndex /*end*/) {}
  // Decodes an utterance from its start.
  virtual void Decode(Task* task, ScoreStream* scores, FrameRange range) {
    task->decoder().Decode(scores, range, voice(), task->focus());
  }
  // After each block of a live stream, with the frames of silence at its end.
  virtual void Watch(Task* /*task*/, FrameIndex /*silence*/) {}
  // Whether what seems a pause must go on before it can be judged.
  virtual bool NeedsMore(const Task& /*task*/) const { return false; }
  // Before the utterance may end.
  virtual void Review(Task* /*task*/) {}
  // Ends it. It has no words if it is no speech, or is rejected.
  virtual Utterance Conclude(Task* task, bool in_silence) {
    return Verified(task, in_silence, /*is_new_voice=*/false);
  }
  // After the last such call for an utterance, if it had no words.
  virtual void Dismiss(const Task& /*task*/) {}

 protected:
  Utterance Verified(Task* task, bool in_silence, bool is_new_voice) const {
    // Finishing would force a grammar's words onto mere noise. But in a blank
    // the best token may still wait for more of its word.
    Utterance utterance = in_silence && !task->model().topology().is_ctc() &&
                                  task->Heard().words.empty()
                              ? Utterance()
                              : task->Finish(voice());
    if (utterance.words.empty()) {
      task->NoteRejection(utterance, Rejection::kNoWords);
    } else if (!task->verifier().AcceptsSentence(utterance.CommandConfidences(),
                                                 is_new_voice)) {
      task->NoteRejection(utterance, Rejection::kDoubt);
    } else if (!task->IsSpeech(&utterance, voice())) {
      task->NoteRejection(utterance, Rejection::kNoSpeech);
    } else {
      return utterance;
    }
    return {};
  }

  Speaker speaker_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_ADAPTATION_POLICY_H_
