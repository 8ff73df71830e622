#pragma once

#include <algorithm>
#include <string>
#include <string_view>

// UTF-8 text as it comes from other programs' files.
namespace gridwright {

/// Old editors end a file with Ctrl+Z.
inline bool isPadding(char character) {
    return character == ' ' || character == '\t' || character == '\f' || character == '\x1A';
}

inline std::string_view unpadded(std::string_view text) {
    while (!text.empty() && isPadding(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && isPadding(text.back()))
        text.remove_suffix(1);
    return text;
}

/// With a blank for each control character.
inline std::string onOneLine(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char character) { return character < ' '; }, ' ');
    return text;
}

/// Short enough for a message, and cut between characters.
inline std::string excerptOf(std::string_view text, std::size_t mostBytes = 40) {
    if (text.size() <= mostBytes)
        return onOneLine(std::string(text));
    while (mostBytes > 0 && (text[mostBytes] & 0xC0) == 0x80)
        --mostBytes;
    return onOneLine(std::string(text.substr(0, mostBytes))) + "…";
}

} // namespace gridwright
