#include "acoustic/neural/window_cutter.h"

#include <algorithm>
#include <utility>

namespace lexivox {

RowMatrix EncoderWindow::Bands() const {
  RowMatrix bands = energies;
  LogMel::Compress(Eigen::Map<Eigen::ArrayXf>(bands.data(), bands.size()));
  return bands;
}

// Attention costs more in a longer window, and the overlap in a shorter one.
WindowCutter::Shape WindowCutter::ShapeFor(bool is_live) {
  const auto frames = [](double seconds) {
    return kEncoderClock.FramesIn(seconds);
  };
  if (is_live) return {frames(5), frames(2), frames(0.6), frames(4)};
  return {frames(12), frames(1), frames(0.8), frames(4)};
}

WindowCutter::WindowCutter(bool is_live, WindowHandler handler)
    : shape_(ShapeFor(is_live)),
      handler_(std::move(handler)),
      mel_([this](const Eigen::ArrayXf& energies, bool is_blank) {
        AddBands(energies, is_blank);
      }) {}

void WindowCutter::AddBands(const Eigen::ArrayXf& energies, bool is_blank) {
  constexpr float kEnergyOfFullScale = float{INT16_MAX} * INT16_MAX;
  energies_.insert(energies_.end(), energies.begin(), energies.end());
  // The last frames are padded with zeros, which is no change in the sound.
  const bool is_active =
      !is_finished_ &&
      activity_.IsActive(kEnergyOfFullScale * energies, is_blank);
  const Sound sound = is_active ? Sound::kActive : Sound::kSteady;
  sounds_.push_back(is_blank ? Sound::kBlank : sound);
  const FrameIndex first = std::max<FrameIndex>(kept_end_ - shape_.lead, 0);
  const FrameIndex end = first + shape_.length;
  if (num_frames() > end) Emit({first, end}, end - shape_.margin);
}

void WindowCutter::Cut() {
  const FrameIndex end = num_frames();
  if (end == kept_end_) return;
  Emit({std::max<FrameIndex>(
            std::min(kept_end_ - shape_.lead, end - shape_.least), 0),
        end},
       end);
}

void WindowCutter::Finish() {
  is_finished_ = true;
  mel_.Finish();
  Cut();
}

void WindowCutter::Emit(FrameRange heard, FrameIndex kept_end) {
  const auto place = [&](FrameIndex frame) {
    return 2 * (frame - first_frame_);
  };
  EncoderWindow window;
  window.energies = Eigen::Map<const RowMatrix>(
      &energies_[place(heard.first) * LogMel::kNumBands], 2 * heard.size(),
      LogMel::kNumBands);
  window.num_leading = kept_end_ - heard.first;
  window.kept = {kept_end_, kept_end};
  for (; kept_end_ < kept_end; ++kept_end_)
    window.sounds.push_back(
        std::max(sounds_[place(kept_end_)], sounds_[place(kept_end_) + 1]));

  const FrameIndex needed = std::max(first_frame_, kept_end - shape_.least);
  energies_.erase(energies_.begin(),
                  energies_.begin() + place(needed) * LogMel::kNumBands);
  sounds_.erase(sounds_.begin(), sounds_.begin() + place(needed));
  first_frame_ = needed;
  handler_(std::move(window));
}

}  // namespace lexivox
