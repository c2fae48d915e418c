#include "observe.h"

int main(void) {
    int depth = opaque(1);
    {
        long depth = opaque(20);
        char only_here = 'x';
        observe(&only_here);
        {
            double depth = 300.5;
            observe(&depth);
        }
        depth++;
        observe(&depth);
    }
    {
        unsigned sibling = depth + 4;
        observe(&sibling);
    }
    observe(NULL);
    return depth;
}
