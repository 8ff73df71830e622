#pragma once

#include "ui/diagram/scene.h"
#include "ui/diagram/voltage_levels.h"

#include <QColor>

#include <span>

namespace gridwright::diagram {

/// From this loading on, a corridor is drawn as heavily loaded.
inline constexpr double heavyLoading = 0.8;

enum class NodeShape { Circle, Square, Triangle, Diamond };

/// One class of a colouring. Colour is never all that tells it from the others.
struct Swatch {
    QString text;
    QRgb onLight = 0;
    QRgb onDark = 0;
    std::optional<int> level;       ///< The voltage level that it stands for.
    std::optional<NodeShape> shape; ///< That of its buses from far out. It makes the swatch a region, named on the map.
    bool standsOut = false;         ///< Its lines are wider, and never fade.
    bool isAlwaysListed = false;    ///< The legend has it even if nothing does.
};

/// A colouring, applied to a scene. Overloads, additions and what is out of use keep their own strokes.
struct ColourKey {
    /// The figures behind the colours, which the labels of buses or corridors then give.
    enum class Labels { Usual, Prices, CongestedHours };

    QString title; ///< What the legend puts before the swatches, if anything.
    std::vector<Swatch> swatches;
    std::vector<int> ofCorridor;
    std::vector<int> ofBus; ///< Empty if buses are not coloured.
    Labels labels = Labels::Usual;
};

/// To add one, write its two functions in colouring.cpp and list it there. Menu, legend and exports follow.
struct Colouring {
    QString name; ///< As in Scene::colouring.
    QString title;
    bool (*suits)(const Scene& scene);
    ColourKey (*apply)(const Scene& scene, const VoltageLevels& levels);
};

std::span<const Colouring> colourings();
/// The one that the scene names, if it suits. Otherwise price for a simulation, voltage for a large grid, and loading
/// for a small one.
const Colouring& colouringOf(const Scene& scene);

} // namespace gridwright::diagram
