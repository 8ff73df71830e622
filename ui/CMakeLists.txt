add_library(gridwright-ui STATIC)
gridwright_sources(gridwright-ui .)
gridwright_warnings(gridwright-ui)
gridwright_resources(gridwright-ui manual "${PROJECT_SOURCE_DIR}/docs/*")
qt_add_resources(gridwright-ui readme PREFIX "/" BASE "${PROJECT_SOURCE_DIR}" FILES "${PROJECT_SOURCE_DIR}/README.md")
set_target_properties(gridwright-ui PROPERTIES AUTOMOC ON)
target_compile_definitions(gridwright-ui PUBLIC QCUSTOMPLOT_USE_LIBRARY)
target_link_libraries(gridwright-ui
    PUBLIC gridwright-engine Qt6::Concurrent Qt6::Widgets Qt6::PrintSupport Qt6::Svg QCustomPlotQt6::QCustomPlotQt6
    PRIVATE Eigen3::Eigen)
target_precompile_headers(gridwright-ui PRIVATE <QtWidgets>)
# Widgets gain nothing from -O3, and build in half the time without it.
target_compile_options(gridwright-ui PRIVATE $<$<CONFIG:Release>:-O1>)
