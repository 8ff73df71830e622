option(GRIDWRIGHT_UNITY "Compile each folder as one unit: quicker from clean, slower after a small edit" ON)

if(GRIDWRIGHT_SANITIZER)
    add_compile_options(-fsanitize=${GRIDWRIGHT_SANITIZER} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${GRIDWRIGHT_SANITIZER})
endif()

# Adds every source and header below the given folders to a target, so that a new file needs no entry here.
# A folder compiles as one unit, since most of a file's time goes to the headers that its neighbours read too.
function(gridwright_sources target)
    foreach(folder IN LISTS ARGN)
        file(GLOB_RECURSE files CONFIGURE_DEPENDS "${folder}/*.cpp" "${folder}/*.h")
        target_sources(${target} PRIVATE ${files})
        foreach(file IN LISTS files)
            get_filename_component(parent "${file}" DIRECTORY)
            file(RELATIVE_PATH parent "${PROJECT_SOURCE_DIR}" "${parent}")
            string(MAKE_C_IDENTIFIER "${parent}" group)
            set_source_files_properties("${file}" PROPERTIES UNITY_GROUP ${group})
        endforeach()
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${GRIDWRIGHT_UNITY} UNITY_BUILD_MODE GROUP)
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
