# Adds every source and header below the given folders to a target, so that a new file needs no entry here.
function(gridwright_sources target)
    foreach(folder IN LISTS ARGN)
        file(GLOB_RECURSE files CONFIGURE_DEPENDS "${folder}/*.cpp" "${folder}/*.h")
        target_sources(${target} PRIVATE ${files})
    endforeach()
endfunction()

function(gridwright_warnings target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion
        $<$<CXX_COMPILER_ID:Clang>:-Wno-sign-conversion> -Wno-missing-field-initializers)
    set_target_properties(${target} PROPERTIES COMPILE_WARNING_AS_ERROR ${GRIDWRIGHT_WERROR})
endfunction()

# Builds the files that match the patterns into a target, as :/<path from the project's root>.
function(gridwright_resources target name)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${ARGN})
    if(files)
        qt_add_resources(${target} ${name} PREFIX "/" BASE "${PROJECT_SOURCE_DIR}" FILES ${files})
    endif()
endfunction()
