#pragma once

// The most that Gridwright takes, set well above real use. docs/limits.md states the same figures.
namespace gridwright::limits {

inline constexpr int stages = 100;
inline constexpr int scenarios = 1000;
inline constexpr int circuitsInCorridor = 100;
inline constexpr int unitsInStage = 100;
inline constexpr double magnitude = 1e12;

inline constexpr int fileMegabytes = 256;
/// Of any one table: buses, loads, generators, corridors.
inline constexpr int rows = 1'000'000;
/// Of the hours: their rows, and those times the profiles.
inline constexpr int hours = 1'000'000;
inline constexpr int hourlyShares = 50'000'000;
/// Brackets within brackets, in a study file or a MATPOWER case.
inline constexpr int nesting = 64;
/// The numbers that a file may hold or work out; also buses, loads and generators times stages and scenarios.
inline constexpr int values = 20'000'000;
/// Of a study file: its lists and objects, and the stages times corridors of all its runs together.
inline constexpr int records = 4'000'000;
inline constexpr int planCells = 100'000'000;
/// Of a MATPOWER case.
inline constexpr int statements = 200'000;

} // namespace gridwright::limits
