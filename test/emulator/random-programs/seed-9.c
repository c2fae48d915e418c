// Options:   --seed 9 --no-argc --concise --max-funcs 2
#include "csmith.h"


static long __undefined;


union U0 {
   const int32_t  f0;
   int8_t  f1;
};


static int32_t g_2[4][8][8] = {{{0x89AA5088L,0xC9A57B5BL,0xC7128ABFL,(-8L),0x1651328FL,0xDACD7D39L,0x2D6273D5L,2L},{0xC9A57B5BL,9L,1L,(-4L),0L,0x43E2F7C6L,1L,8L},{0x29A275FFL,0x2D6273D5L,0xDDD9CD44L,0xD53BC6E5L,(-1L),1L,0x386CCE57L,0x1521FAFBL},{0x6A81D68CL,(-1L),7L,0L,0x7A95534FL,0x445ACEE6L,(-4L),(-1L)},{0x45B6D4F5L,0L,0x1521FAFBL,0xEED050B7L,0x56915A13L,0x2D3F5047L,0x1D1B9849L,0x1D1B9849L},{(-8L),7L,7L,7L,7L,(-8L),0xFEF40729L,1L},{7L,0x45B6D4F5L,9L,(-1L),7L,1L,0xBCD76CE4L,0xB187B35FL},{0xF7673ED1L,0x780EEC29L,(-1L),(-1L),(-1L),0x276B87D0L,0x3CF81320L,1L}},{{1L,(-1L),0xD53BC6E5L,0xDDD9CD44L,0x2D6273D5L,0x29A275FFL,0L,1L},{1L,(-5L),0x1651328FL,7L,7L,1L,0x29A275FFL,0L},{0x9B7D6B59L,0xDACD7D39L,0x386CCE57L,0x6A81D68CL,9L,0xCC9D6C84L,0x780EEC29L,(-1L)},{0xEED050B7L,(-1L),0x3C9534CEL,1L,0x5FAFE44FL,0xEC767DBFL,0xA5166941L,0xDACD7D39L},{8L,0x445ACEE6L,0L,0xAFE2499EL,0x98BBEB92L,0x45B6D4F5L,0L,(-4L)},{0L,0x1D1B9849L,(-1L),8L,(-1L),1L,(-3L),7L},{0x1D1B9849L,7L,0L,5L,0x3C9534CEL,0x445ACEE6L,(-1L),0xC9A57B5BL},{0xA5166941L,0x5FAFE44FL,0xD53BC6E5L,0x43E2F7C6L,0x6A81D68CL,(-1L),0xC74AA0D7L,1L}},{{4L,0L,9L,0x9C4DDB84L,2L,0x9C4DDB84L,9L,0L},{0x5FAFE44FL,0xC509CA4FL,0L,9L,0x1651328FL,0xD89D6848L,1L,1L},{1L,0xEC767DBFL,(-4L),0x276B87D0L,0x5FAFE44FL,8L,1L,0x786C7A88L},{(-4L),0x276B87D0L,0L,0xD89D6848L,7L,0x1D1B9849L,9L,(-1L)},{7L,0x1D1B9849L,9L,(-1L),0x445ACEE6L,0xDDD9CD44L,0xC74AA0D7L,(-1L)},{5L,1L,0xD53BC6E5L,0x45B6D4F5L,(-4L),0L,(-1L),5L},{1L,(-5L),0L,0xBCD76CE4L,9L,0x56915A13L,(-3L),0xC509CA4FL},{0x9B7D6B59L,0x3C9534CEL,(-1L),0x9C4DDB84L,0x2E633725L,1L,0L,(-1L)}},{{0x3CF81320L,7L,0L,0x1521FAFBL,0x29A275FFL,(-3L),0xA5166941L,0x3C9534CEL},{1L,8L,0x3C9534CEL,0x718BC698L,0xEA53061EL,0x45B6D4F5L,0x780EEC29L,0xEED050B7L},{0xEC767DBFL,(-4L),0x386CCE57L,0L,(-1L),0x1D1B9849L,0x29A275FFL,(-4L)},{(-4L),0x45B6D4F5L,0x1651328FL,5L,0x9C4DDB84L,0L,0L,0x9C4DDB84L},{1L,0xD53BC6E5L,0xD53BC6E5L,1L,0x3C9534CEL,0xB187B35FL,0x3CF81320L,8L},{0x780EEC29L,0L,(-1L),0L,(-1L),4L,0x2D6273D5L,0x98BBEB92L},{(-8L),0x5DC1B6EAL,0x3C9534CEL,0xDDD9CD44L,1L,0xCC9D6C84L,(-5L),0L},{0x946CB4F5L,1L,0x29A275FFL,0x5FAFE44FL,0L,0x6A81D68CL,0xB187B35FL,0xB243E5ECL}}};
static int32_t g_6 = 0L;
static union U0 g_18 = {1L};
static uint64_t g_23 = 0UL;
static uint64_t g_27 = 18446744073709551606UL;
static uint64_t *g_26 = &g_27;
static int8_t g_29[8] = {0x7BL,0x7BL,1L,0x7BL,0x7BL,1L,0x7BL,0x7BL};
static uint32_t g_31 = 4294967291UL;
static int16_t g_56 = 0x4CDDL;
static volatile int32_t g_72 = 4L;
static uint64_t ** const g_76 = &g_26;
static uint64_t ** const  volatile *g_75[1][4][3] = {{{&g_76,(void*)0,&g_76},{&g_76,&g_76,&g_76},{&g_76,(void*)0,&g_76},{&g_76,&g_76,&g_76}}};
static uint64_t ** const  volatile ** volatile g_77 = &g_75[0][2][1];
static const uint64_t g_85[4] = {0xE870590676B532C9LL,0xE870590676B532C9LL,0xE870590676B532C9LL,0xE870590676B532C9LL};
static uint32_t g_140 = 0x54180338L;



static int8_t  func_1(void);
static int32_t * func_12(int8_t  p_13, const int32_t * p_14);




static int8_t  func_1(void)
{ 
    uint32_t l_9 = 7UL;
    int32_t *l_17 = (void*)0;
    uint64_t *l_21 = (void*)0;
    uint64_t *l_22 = &g_23;
    uint64_t **l_28[6] = {&l_22,&l_22,&l_21,&l_22,&l_22,&l_21};
    uint32_t *l_30 = &g_31;
    const int32_t l_32 = 0x904CDE8BL;
    int32_t **l_189 = &l_17;
    int32_t *l_191 = &g_2[1][2][0];
    int32_t **l_190 = &l_191;
    int i;
    for (g_2[1][2][0] = 0; (g_2[1][2][0] <= 0); ++g_2[1][2][0])
    { 
        int32_t *l_5 = &g_6;
        int32_t *l_7 = (void*)0;
        int32_t *l_8[9] = {(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0};
        int i;
        l_9++;
    }
    (*l_190) = ((*l_189) = func_12((safe_sub_func_int16_t_s_s((((((*l_30) &= ((((((l_9 , l_17) == (g_18 , &g_6)) < (safe_lshift_func_int8_t_s_u((((++(*l_22)) == (0x5434BB1B2B1506F5LL != (g_29[3] &= ((l_9 , (g_18.f0 >= (((g_26 = g_26) == &g_27) >= l_9))) , (*g_26))))) & 0xD933L), 1))) == g_18.f0) < g_2[1][2][0]) & 0x5D39A040D4F66362LL)) > l_32) < (-1L)) == g_2[3][3][2]), 65535UL)), &g_2[1][2][0]));
    return (**l_189);
}



static int32_t * func_12(int8_t  p_13, const int32_t * p_14)
{ 
    int32_t *l_33 = &g_6;
    uint64_t *l_38 = &g_27;
    int8_t *l_49[1][10];
    int32_t l_50[8][1] = {{7L},{0x72970974L},{7L},{0x72970974L},{7L},{0x72970974L},{7L},{0x72970974L}};
    uint64_t **l_51[7] = {(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0};
    int32_t l_52 = (-1L);
    int16_t *l_55 = &g_56;
    const uint64_t *l_84 = &g_85[1];
    const uint64_t ***l_107 = (void*)0;
    const uint64_t ****l_106 = &l_107;
    int32_t l_122 = (-4L);
    int i, j;
    for (i = 0; i < 1; i++)
    {
        for (j = 0; j < 10; j++)
            l_49[i][j] = (void*)0;
    }
    l_33 = &g_2[1][2][0];
    l_52 = ((*l_33) = (safe_mod_func_uint64_t_u_u(((((+p_13) | ((1L || (p_13 , ((*l_33) <= 0x0D0DA963F4458B99LL))) & (safe_unary_minus_func_uint8_t_u(((l_38 != (g_26 = ((g_18.f1 && (safe_mod_func_uint8_t_u_u(p_13, (safe_mul_func_int8_t_s_s(((safe_rshift_func_int8_t_s_s(((safe_mul_func_int16_t_s_s((safe_sub_func_uint32_t_u_u(((l_50[0][0] = ((g_18 , (*l_33)) , 0x60L)) >= 0x68L), 0UL)), 0x388CL)) < g_23), g_18.f0)) ^ (*l_33)), p_13))))) , (void*)0))) < 65529UL))))) < p_13) , p_13), 0x8D17825FA2FCAAFALL)));
    if ((0xD19E8F13L != ((((((*l_55) = (safe_div_func_int64_t_s_s(1L, (*l_33)))) < ((*l_33) >= (*l_33))) , p_13) | (*l_33)) | g_31)))
    { 
        int64_t l_65 = 1L;
        int32_t l_66[1][7][6] = {{{0xDC65F552L,0xDC65F552L,0x1CAE3A4BL,0x69BD5AD9L,0x706C8220L,0x69BD5AD9L},{1L,0xDC65F552L,1L,0x4A886803L,0x1CAE3A4BL,0x1CAE3A4BL},{2L,1L,1L,2L,0xDC65F552L,0x69BD5AD9L},{0x69BD5AD9L,2L,0x1CAE3A4BL,2L,0x69BD5AD9L,0x4A886803L},{2L,0x69BD5AD9L,0x4A886803L,0x4A886803L,0x69BD5AD9L,2L},{1L,2L,0xDC65F552L,0x69BD5AD9L,0xDC65F552L,2L},{0xDC65F552L,1L,0x4A886803L,0x1CAE3A4BL,0x1CAE3A4BL,0x4A886803L}}};
        int32_t l_67 = 0xFA7B1138L;
        int i, j, k;
        for (g_56 = 0; (g_56 <= (-23)); g_56--)
        { 
            (*l_33) = (safe_sub_func_uint64_t_u_u((safe_sub_func_int16_t_s_s((((safe_add_func_int8_t_s_s((l_65 |= (1UL != p_13)), (g_6 , (l_66[0][5][4] = (-1L))))) != (((l_67 && ((*l_33) , ((((-6L) >= ((((((safe_rshift_func_uint8_t_u_u((0L == (safe_div_func_uint16_t_u_u(1UL, p_13))), 4)) > 0xF28406A8L) || p_13) <= g_72) > p_13) != g_31)) , 0x4BL) < 255UL))) ^ g_27) == p_13)) == 1L), l_67)), 0UL));
        }
        (*l_33) = (g_23 , ((&g_31 == (void*)0) > 0x4BL));
        for (g_6 = (-22); (g_6 == 17); g_6++)
        { 
            if (l_65)
                break;
        }
        g_6 |= ((*l_33) = ((-1L) != 0x8D5F6D39L));
    }
    else
    { 
        uint8_t l_90 = 247UL;
        uint64_t *l_91 = &g_23;
        int32_t l_116 = 8L;
        int32_t l_117 = 3L;
        int32_t l_121 = 1L;
        (*g_77) = g_75[0][2][1];
        for (p_13 = 26; (p_13 >= 0); p_13 = safe_sub_func_uint8_t_u_u(p_13, 6))
        { 
            const uint64_t *l_82 = (void*)0;
            const uint64_t **l_83[4];
            int32_t l_97 = (-7L);
            int32_t l_120 = (-5L);
            uint8_t l_123[5] = {2UL,2UL,2UL,2UL,2UL};
            const int32_t *l_184[6][4] = {{&l_117,&g_2[1][2][0],&l_117,&g_6},{(void*)0,&g_2[1][2][0],(void*)0,&g_2[1][2][0]},{(void*)0,&g_6,&l_117,&g_2[1][2][0]},{&l_117,&g_2[1][2][0],&l_117,&g_6},{(void*)0,&g_2[1][2][0],(void*)0,&g_2[1][2][0]},{(void*)0,&g_6,&l_117,&g_2[1][2][0]}};
            const int32_t **l_183 = &l_184[1][2];
            int i, j;
            for (i = 0; i < 4; i++)
                l_83[i] = &l_82;
            if ((safe_mod_func_int16_t_s_s(((l_84 = l_82) == ((safe_add_func_int32_t_s_s(0x3B0C632DL, (safe_add_func_int16_t_s_s(0xCC70L, l_90)))) , l_91)), p_13)))
            { 
                uint8_t l_105 = 253UL;
                int32_t l_157 = 2L;
                uint32_t *l_182[7][2][7] = {{{&g_31,&g_31,&g_31,&g_31,&g_31,(void*)0,&g_31},{&g_31,(void*)0,&g_31,(void*)0,(void*)0,&g_31,(void*)0}},{{&g_31,&g_31,&g_31,&g_31,&g_31,&g_31,&g_31},{(void*)0,&g_31,&g_31,&g_31,&g_31,(void*)0,&g_31}},{{&g_31,&g_31,&g_31,&g_31,(void*)0,&g_31,&g_31},{&g_31,&g_31,(void*)0,(void*)0,&g_31,(void*)0,&g_31}},{{&g_31,&g_31,&g_31,&g_31,&g_31,(void*)0,&g_31},{&g_31,&g_31,(void*)0,&g_31,&g_31,&g_31,&g_31}},{{&g_31,&g_31,(void*)0,&g_31,&g_31,&g_31,&g_31},{(void*)0,(void*)0,(void*)0,&g_31,&g_31,&g_31,&g_31}},{{(void*)0,&g_31,&g_31,&g_31,&g_31,(void*)0,&g_31},{&g_31,&g_31,&g_31,&g_31,&g_31,&g_31,&g_31}},{{&g_31,&g_31,&g_31,&g_31,(void*)0,&g_31,&g_31},{&g_31,&g_31,(void*)0,&g_31,&g_31,&g_31,(void*)0}}};
                int i, j, k;
                for (g_27 = 0; (g_27 < 56); ++g_27)
                { 
                    int32_t *l_102 = &l_52;
                    int32_t *l_108 = &l_50[0][0];
                    int32_t l_118 = 1L;
                    int32_t l_119 = 9L;
                    (*l_108) |= (((*l_102) = ((&g_75[0][1][1] == ((6UL || ((((g_18 , (safe_unary_minus_func_int8_t_s(((*p_14) || (safe_add_func_uint16_t_u_u(p_13, (l_97 < (safe_div_func_uint8_t_u_u((safe_add_func_uint32_t_u_u(((void*)0 == l_102), (safe_mul_func_int16_t_s_s((p_13 <= l_105), 0x9C47L)))), p_13))))))))) , p_13) >= p_13) >= 0x84042AD979371019LL)) , l_106)) < 4L)) <= (-3L));
                    for (g_56 = 3; (g_56 >= 0); g_56 -= 1)
                    { 
                        int32_t *l_109 = &g_2[g_56][(g_56 + 4)][(g_56 + 4)];
                        int32_t *l_110 = (void*)0;
                        int32_t *l_111 = &l_50[1][0];
                        int32_t *l_112 = &g_2[3][5][5];
                        int32_t *l_113 = &g_6;
                        int32_t *l_114 = &g_2[g_56][(g_56 + 4)][(g_56 + 4)];
                        int32_t *l_115[3][3][6] = {{{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6},{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6},{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6}},{{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6},{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6},{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6}},{{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6},{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6},{(void*)0,&g_6,(void*)0,&g_6,(void*)0,&g_6}}};
                        uint32_t *l_139[9][10] = {{&g_140,&g_140,(void*)0,&g_140,&g_140,&g_140,(void*)0,(void*)0,(void*)0,&g_140},{&g_140,&g_140,(void*)0,&g_140,&g_140,(void*)0,&g_140,&g_140,(void*)0,(void*)0},{&g_140,&g_140,&g_140,&g_140,(void*)0,(void*)0,&g_140,&g_140,(void*)0,(void*)0},{(void*)0,&g_140,&g_140,(void*)0,(void*)0,&g_140,&g_140,(void*)0,(void*)0,&g_140},{&g_140,&g_140,(void*)0,&g_140,(void*)0,&g_140,&g_140,&g_140,(void*)0,&g_140},{&g_140,&g_140,&g_140,(void*)0,&g_140,&g_140,(void*)0,&g_140,(void*)0,&g_140},{&g_140,&g_140,(void*)0,&g_140,&g_140,&g_140,&g_140,&g_140,(void*)0,&g_140},{&g_140,(void*)0,&g_140,&g_140,(void*)0,&g_140,&g_140,(void*)0,(void*)0,(void*)0},{&g_140,(void*)0,&g_140,&g_140,&g_140,&g_140,&g_140,&g_140,(void*)0,&g_140}};
                        int i, j, k;
                        ++l_123[3];
                        (*l_33) = ((safe_mul_func_uint8_t_u_u((((safe_add_func_int8_t_s_s((((0x4062DC60C70B8458LL ^ (g_2[1][2][0] == (safe_mul_func_uint8_t_u_u((g_18.f1 | (safe_add_func_uint16_t_u_u(l_105, 0x7732L))), (safe_mod_func_uint32_t_u_u((g_56 , ((~0UL) < ((((((safe_div_func_int32_t_s_s(((l_97 = (--g_140)) , (safe_mod_func_int16_t_s_s((safe_lshift_func_uint16_t_u_u(g_56, 14)), (l_123[3] | l_105)))), p_13)) , (*l_102)) >= g_2[1][2][0]) , g_6) ^ 1UL) || (-5L)))), 0xF529ED19L)))))) | (*l_33)) , g_29[3]), 0x82L)) ^ (-1L)) & 65529UL), g_2[1][2][0])) & g_23);
                    }
                    g_2[1][2][0] = (+(l_123[3] >= ((l_105 , (safe_mod_func_int32_t_s_s((safe_sub_func_uint32_t_u_u((safe_add_func_int32_t_s_s((*p_14), p_13)), (safe_unary_minus_func_uint8_t_u((g_27 && (safe_mod_func_int32_t_s_s((l_157 <= (~(*l_33))), (safe_mod_func_int32_t_s_s((safe_add_func_int32_t_s_s((safe_mod_func_uint8_t_u_u(g_27, g_27)), g_18.f1)), 0xCEBA9940L))))))))), l_157))) || p_13)));
                }
                (*l_33) = ((l_120 = (l_117 = ((safe_div_func_int64_t_s_s(((void*)0 != (*g_77)), ((safe_sub_func_uint64_t_u_u((p_13 , (*l_33)), (safe_div_func_uint16_t_u_u((0x338B46DEL && g_6), (+(((safe_mul_func_int8_t_s_s(0x76L, (safe_lshift_func_uint8_t_u_u((((~(safe_sub_func_uint8_t_u_u(((++(*l_38)) || l_123[3]), (~(p_13 || 0x18L))))) < 0x75L) > p_13), 2)))) || l_157) <= 0xEF97L)))))) | l_123[3]))) , g_18.f1))) | l_123[4]);
            }
            else
            { 
                (*l_33) &= g_72;
            }
            (*l_183) = (void*)0;
        }
    }
    for (p_13 = 0; (p_13 >= 26); p_13 = safe_add_func_uint32_t_u_u(p_13, 6))
    { 
        int32_t *l_187 = &l_50[3][0];
        int32_t *l_188[5];
        int i;
        for (i = 0; i < 5; i++)
            l_188[i] = &g_2[1][6][5];
        return l_188[1];
    }
    return &g_6;
}





int main (void)
{
    int i, j, k;
    int print_hash_value = 0;
    platform_main_begin();
    crc32_gentab();
    func_1();
    for (i = 0; i < 4; i++)
    {
        for (j = 0; j < 8; j++)
        {
            for (k = 0; k < 8; k++)
            {
                transparent_crc(g_2[i][j][k], "g_2[i][j][k]", print_hash_value);
                if (print_hash_value) printf("index = [%d][%d][%d]\n", i, j, k);

            }
        }
    }
    transparent_crc(g_6, "g_6", print_hash_value);
    transparent_crc(g_18.f0, "g_18.f0", print_hash_value);
    transparent_crc(g_18.f1, "g_18.f1", print_hash_value);
    transparent_crc(g_23, "g_23", print_hash_value);
    transparent_crc(g_27, "g_27", print_hash_value);
    for (i = 0; i < 8; i++)
    {
        transparent_crc(g_29[i], "g_29[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    transparent_crc(g_31, "g_31", print_hash_value);
    transparent_crc(g_56, "g_56", print_hash_value);
    transparent_crc(g_72, "g_72", print_hash_value);
    for (i = 0; i < 4; i++)
    {
        transparent_crc(g_85[i], "g_85[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    transparent_crc(g_140, "g_140", print_hash_value);
    platform_main_end(crc32_context ^ 0xFFFFFFFFUL, print_hash_value);
    return 0;
}
