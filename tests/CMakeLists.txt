find_package(Qt6 REQUIRED COMPONENTS Test)

set(timeout 600)
set(environment QT_QPA_PLATFORM=offscreen)
if(GRIDWRIGHT_SANITIZER)
    set(timeout 3000)
    list(APPEND environment QTEST_FUNCTION_TIMEOUT=${timeout}000)
    # After QProcess's vfork, the thread sanitizer takes the parent for the child, and would refuse it new threads.
    list(APPEND environment
        "TSAN_OPTIONS=die_after_fork=0 suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/tsan.supp'")
endif()

# What test and benchmark programs have in common. Their own code is not worth optimising.
function(gridwright_check_program name library header)
    gridwright_sources(${name} ${ARGN})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    target_link_libraries(${name} PRIVATE ${library} Qt6::Test)
    target_precompile_headers(${name} PRIVATE <QtTest> ${header})
    target_compile_options(${name} PRIVATE -O0)
    target_compile_definitions(${name} PRIVATE GRIDWRIGHT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
        GRIDWRIGHT_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endfunction()

# One program for each layer; each *_test.cpp in it is a CTest test that runs that file's class.
function(gridwright_test_program name library header)
    add_executable(${name})
    gridwright_check_program(${name} ${library} ${header} support ${ARGN})
    set_target_properties(${name} PROPERTIES AUTOMOC ON)
    foreach(folder IN LISTS ARGN)
        file(GLOB_RECURSE tests CONFIGURE_DEPENDS "${folder}/*_test.cpp")
        foreach(test IN LISTS tests)
            get_filename_component(stem "${test}" NAME_WE)
            add_test(NAME ${stem} COMMAND ${name} ${stem})
            set_tests_properties(${stem} PROPERTIES TIMEOUT ${timeout} ENVIRONMENT "${environment}")
        endforeach()
    endforeach()
endfunction()

gridwright_test_program(engine-tests gridwright-engine <QtCore> engine app validation)
add_dependencies(engine-tests gridwright-cli)
# By name, so that configuring, and building any other target, works without GMP.
target_link_libraries(engine-tests PRIVATE gmpxx gmp)

# Benchmarks are built by scripts/bench alone.
add_executable(engine-bench EXCLUDE_FROM_ALL bench/bench.cpp support/cases.cpp)
gridwright_check_program(engine-bench gridwright-engine <QtCore> bench/engine)
add_dependencies(engine-bench gridwright-cli)

if(GRIDWRIGHT_STUDIO)
    gridwright_test_program(ui-tests gridwright-ui <QtWidgets> ui)
    add_dependencies(ui-tests gridwright gridwright-cli)
    add_executable(ui-bench EXCLUDE_FROM_ALL bench/bench.cpp support/cases.cpp)
    gridwright_check_program(ui-bench gridwright-ui <QtWidgets> bench/ui)
endif()
