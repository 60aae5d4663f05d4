// Prints what is said in the 16 kHz 16-bit mono PCM on standard input.

#include <lexivox/lexivox.h>

#include <cstdint>
#include <cstdio>
#include <iostream>

void Print(const std::vector<lexivox::Result>& results) {
  for (const lexivox::Result& result : results)
    std::cout << result.text << '\n' << std::flush;
}

int main() try {
  lexivox::RecognizerOptions options;
  options.live = true;
  lexivox::Recognizer recognizer(lexivox::Model(), options);
  int16_t pcm[1600];
  while (const size_t count = std::fread(pcm, sizeof(pcm[0]), 1600, stdin)) {
    std::vector<float> samples(pcm, pcm + count);
    for (float& sample : samples) sample /= 32768;
    Print(recognizer.Accept(samples.data(), count, 16000));
  }
  Print(recognizer.Finish());
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
