#include "../format/conversion.h"
#include "calendar.h"
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static const char *const weekdays[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                       "Thursday", "Friday", "Saturday"};
static const char *const months[] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};

/** A number with its usual width and padding; a width of 0 means that there is no such field. */
typedef struct {
    long value;
    int width;
    char padding;
} number_t;

typedef struct {
    long year;
    int week;
} iso_week_t;

/** A week belongs to the year that its Thursday is in. */
static iso_week_t iso_week(const struct tm *date) {
    long year = (long)date->tm_year + TM_BASE_YEAR;
    int thursday = date->tm_yday - (date->tm_wday + 6) % DAYS_PER_WEEK + 3;
    if (thursday < 0)
        thursday += days_in_year(--year);
    else if (thursday >= days_in_year(year))
        thursday -= days_in_year(year++);
    return (iso_week_t){year, thursday / DAYS_PER_WEEK + 1};
}

static number_t number_field(char letter, const struct tm *date) {
    long year = (long)date->tm_year + TM_BASE_YEAR;
    int hour12 = (date->tm_hour + 11) % 12 + 1;
    int days_since_monday = (date->tm_wday + 6) % DAYS_PER_WEEK;
    // clang-format off
    switch (letter) {
    case 'C': return (number_t){floor_divide(year, 100), 2, '0'};
    case 'd': return (number_t){date->tm_mday, 2, '0'};
    case 'e': return (number_t){date->tm_mday, 2, ' '};
    case 'G': return (number_t){iso_week(date).year, 1, '0'};
    case 'g': return (number_t){floor_modulo(iso_week(date).year, 100), 2, '0'};
    case 'H': return (number_t){date->tm_hour, 2, '0'};
    case 'I': return (number_t){hour12, 2, '0'};
    case 'j': return (number_t){date->tm_yday + 1, 3, '0'};
    case 'k': return (number_t){date->tm_hour, 2, ' '};
    case 'l': return (number_t){hour12, 2, ' '};
    case 'M': return (number_t){date->tm_min, 2, '0'};
    case 'm': return (number_t){date->tm_mon + 1, 2, '0'};
    case 'S': return (number_t){date->tm_sec, 2, '0'};
    case 's': return (number_t){mktime(&(struct tm[]){*date}[0]), 1, ' '};
    case 'U': return (number_t){(date->tm_yday + 7 - date->tm_wday) / 7, 2, '0'};
    case 'u': return (number_t){days_since_monday + 1, 1, '0'};
    case 'V': return (number_t){iso_week(date).week, 2, '0'};
    case 'W': return (number_t){(date->tm_yday + 7 - days_since_monday) / 7, 2, '0'};
    case 'w': return (number_t){date->tm_wday, 1, '0'};
    case 'Y': return (number_t){year, 1, '0'};
    case 'y': return (number_t){floor_modulo(year, 100), 2, '0'};
    default: return (number_t){0};
    }
    // clang-format on
}

/** The format that a conversion stands for, which may be plain text, or NULL. */
static const char *text_field(char letter, const struct tm *date) {
    const char *weekday = (unsigned)date->tm_wday < 7 ? weekdays[date->tm_wday] : "?";
    const char *month = (unsigned)date->tm_mon < 12 ? months[date->tm_mon] : "?";
    // clang-format off
    switch (letter) {
    case 'A': case 'a': return weekday;
    case 'B': case 'b': case 'h': return month;
    case 'c': return "%a %b %e %H:%M:%S %Y";
    case 'D': case 'x': return "%m/%d/%y";
    case 'F': return "%Y-%m-%d";
    case 'n': return "\n";
    case 'P': return date->tm_hour < 12 ? "am" : "pm";
    case 'p': return date->tm_hour < 12 ? "AM" : "PM";
    case 'R': return "%H:%M";
    case 'r': return "%I:%M:%S %p";
    case 'T': case 'X': return "%H:%M:%S";
    case 't': return "\t";
    case 'Z': return date->tm_zone ? date->tm_zone : "UTC";
    case 'z': return "+0000";
    case '%': return "%";
    default: return NULL;
    }
    // clang-format on
}

/** Writes the conversion after a '%' as snprintf would, and moves `*format` past it. */
static size_t convert(char *buffer, size_t size, const char **format, const struct tm *date) {
    const char *start = *format - 1;
    char padding = '\0';
    bool upper_case = false;
    for (; **format && strchr("_-0^", **format); (*format)++) {
        upper_case |= **format == '^';
        padding = **format == '^' ? padding : **format;
    }
    int width = parse_count(format);
    *format += **format == 'E' || **format == 'O';
    char letter = **format;
    *format += letter != '\0';

    number_t number = number_field(letter, date);
    if (number.width) {
        bool zeros = padding ? padding == '0' : number.padding == '0';
        width = padding == '-' ? width : MAX(width, number.width);
        return snprintf(buffer, size, zeros ? "%0*ld" : "%*ld", width, number.value);
    }
    const char *field = text_field(letter, date);
    if (!field)
        return snprintf(buffer, size, "%.*s", (int)(*format - start), start);
    char text[64] = "";
    strftime(text, sizeof text, field, date);
    for (char *next = text; upper_case && *next; next++)
        *next = toupper(*next);
    return snprintf(buffer, size, "%*.*s", width, strchr("abh", letter) ? 3 : -1, text);
}

PUBLIC size_t strftime(char *restrict buffer, size_t size, const char *restrict pattern,
                       const struct tm *restrict date) {
    const char *format = pattern;
    size_t length = 0;
    while (*format && length < size) {
        if (*format++ == '%')
            length += convert(buffer + length, size - length, &format, date);
        else
            buffer[length++] = format[-1];
    }
    if (length >= size)
        return 0;
    buffer[length] = '\0';
    return length;
}
