add_executable(gridwright studio_main.cpp)
gridwright_warnings(gridwright)
target_link_libraries(gridwright PRIVATE gridwright-ui)

add_executable(gridwright-cli cli_main.cpp)
gridwright_sources(gridwright-cli cli)
gridwright_warnings(gridwright-cli)
target_link_libraries(gridwright-cli PRIVATE gridwright-engine)
target_precompile_headers(gridwright-cli PRIVATE <QtCore>)
