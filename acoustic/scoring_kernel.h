#ifndef LEXIVOX_ACOUSTIC_SCORING_KERNEL_H_
#define LEXIVOX_ACOUSTIC_SCORING_KERNEL_H_

// The interface to scoring_kernel.cc, which is compiled once for each
// instruction set. It is plain data, so that no inline function built for one
// set can be linked into the code of another.

#include <cstddef>
#include <cstdint>

namespace lexivox {

inline constexpr uint32_t kColumnTile = 64;
inline constexpr uint32_t kSenoneTile = 32;
inline constexpr uint32_t kFrameTile = 4;
// Keeps the product of four streams' likelihoods within a float's range.
inline constexpr float kWeightScale = 65536;

// Senones that are scored together. For each stream a block has a matrix of
// Gaussians, a column each, whose rows are the coefficients of 1, x0, x0², x1,
// x1² and so on in the log-likelihood.
//
// In a tied model a block is a codebook. Each column has a row of bfloat16
// weights, in which a 32-bit word holds senones i (low) and i + 16 of a tile.
// In a continuous model a block is kColumnTile senones: column c belongs to
// senone c % kColumnTile, and its weight is part of the constant.
struct ScoringBlock {
  uint64_t first_gaussian;
  uint64_t first_weight;
  uint32_t first_senone;
  uint32_t num_senones;
  uint64_t num_columns;  // Whole tiles.
};

// In fixed point a block is kFixedSenones senones, and column c belongs to
// senone c % kFixedSenones. It is a series of tiles of kFixedColumns columns,
// each with a row of 32-bit constants and, for each feature, a row of 16-bit
// pairs: the coefficients of x and of x². A sum is a log2 likelihood.
inline constexpr uint32_t kFixedSenones = 16;
inline constexpr uint32_t kFixedColumns = 32;
inline constexpr int kFixedSumBits = 15;  // Behind the point, as the next two.
inline constexpr int kFixedFeatureBits = 8;
inline constexpr int kFixedSquareBits = 6;

struct ScoringJob {
  const ScoringBlock* blocks;
  size_t num_blocks;
  const float* gaussians;
  const uint32_t* weights;  // Null for a continuous model.
  // If not null, these stand in for the two above and for `terms`.
  const int32_t* fixed_gaussians;
  const int32_t* fixed_terms;  // [frame][feature], each a pair of x and x².
  size_t num_features;
  float fixed_scale;  // On the costs.
  const uint32_t* stream_starts;
  size_t num_streams;
  size_t num_senones;
  float density_beam;  // Tied densities this far below the best are skipped.

  // [frame][x0, x0², x1, x1², ...], readable to a whole number of frame tiles.
  const float* terms;
  size_t num_frames;
  // Each has room for kFrameTile * (num_streams * num_columns + 16) values.
  float* scratch;
  int32_t* fixed_scratch;
  float* shortlist_values;
  uint32_t* shortlist_rows;

  // Receives each senone's -log likelihood less the frame's least, which goes
  // to `offsets` unless that is null. Rows need kColumnTile spare columns.
  float* costs;
  size_t cost_stride;
  float* offsets;
};

// The acoustic lookahead: a share of what each senone costs in the next frames.
// It steers pruning towards states that go on fitting, and is never kept.
inline constexpr size_t kLookaheadFrames = 3;

// A matrix of floats, by columns.
struct MatrixView {
  const float* data;
  ptrdiff_t num_rows;
  ptrdiff_t num_columns;
  ptrdiff_t stride;  // From one column to the next.
};

struct Kernel {
  const char* name;
  void (*score)(const ScoringJob& job);
  // Adds the lookahead to the first of 1 + `num_next` rows of job.costs, and
  // returns the least sum.
  float (*look_ahead)(const ScoringJob& job, size_t num_next, float* sums);
  // a·b and a·bᵀ, into a dense matrix.
  void (*multiply)(MatrixView a, MatrixView b, float* product);
  void (*multiply_transposed)(MatrixView a, MatrixView b, float* product);
};

extern const Kernel kBaselineKernel;
extern const Kernel kAvx2Kernel;
extern const Kernel kAvx512Kernel;

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_SCORING_KERNEL_H_
