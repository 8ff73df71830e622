# The numerical core has no Qt; only what reads and writes files links QtCore.
add_library(gridwright-core STATIC)
gridwright_sources(gridwright-core model flow lp transmission generation economy reliability search study prepare)
gridwright_warnings(gridwright-core)
# Nothing enables floating-point traps, and allowing for them keeps loops with comparisons from being vectorised.
target_compile_options(gridwright-core PRIVATE -fno-trapping-math)
target_include_directories(gridwright-core PUBLIC "${PROJECT_SOURCE_DIR}")
target_include_directories(gridwright-core SYSTEM PRIVATE "${GLPK_INCLUDE_DIR}")
target_link_libraries(gridwright-core PUBLIC Threads::Threads PRIVATE Eigen3::Eigen "${GLPK_LIBRARY}")

add_library(gridwright-engine STATIC)
gridwright_sources(gridwright-engine formats report export)
gridwright_warnings(gridwright-engine)
gridwright_resources(gridwright-engine cases "${PROJECT_SOURCE_DIR}/cases/*.gridwright")
target_compile_definitions(gridwright-engine PUBLIC GRIDWRIGHT_VERSION="${PROJECT_VERSION}")
target_link_libraries(gridwright-engine PUBLIC gridwright-core Qt6::Core)
target_precompile_headers(gridwright-engine PRIVATE <QtCore>)
# Reading and writing gain little from -O3, and build much sooner without it.
target_compile_options(gridwright-engine PRIVATE $<$<CONFIG:Release>:-O1>)
