"""Sentences to copy by hand, from which a hand is learnt without any typing."""

from PIL import Image, ImageDraw

from recognizer.sheets.worksheet import LEFT, PAGE, PIXELS, TOP, as_pdf, headed_page, write_centred

# Together they have every letter in each of its joined forms, and the ten digits. A copy is known
# by its words alone, so printed sheets depend on these: add to them, but never change one.
SENTENCES = (
    "صبح زود، گنجشک کوچکی روی درخت کاج نشست و آواز خواند.",
    "بچه‌های محله در حیاط مدرسه با توپ سرخ بازی می‌کنند.",
    "معلم با گچ سفید یک مثلث بزرگ وسط تخته کشید.",
    "مادربزرگ هر شب از تمساح شجاع و کلاغ دانا قصه می‌گوید.",
    "ژاله در آشپزخانه برای غذای ظهر قارچ و هویج خرد کرد.",
    "قطار ساعت ۸ و ۴۵ دقیقه از ایستگاه تبریز راه افتاد.",
    "برف بارید و آب حوض یخ زد؛ گربه زیر لحاف خوابید.",
    "آیا می‌دانی نور در هر ثانیه چقدر در فضا پیش می‌رود؟",
    "جغد پیر از بالای سنگ، رقص موش و طوطی را تماشا کرد.",
    "پدرم کتاب شعر حافظ را از پدربزرگش به ارث برده است.",
    "وقتی مریض شدم، مژده با ظرف سوپ و ۳ تا سیب به دیدنم آمد.",
    "خواهرم ۱۲ شمع را فوت کرد و از ذوق جیغ کشید.",
    "کلاس ما ۲۹ صندلی، ۶ پنجره و ۷ گلدان مخصوص دارد.",
    "لطفاً این کاغذ و قاشق را در کیف رضا بگذار.",
    "لاک‌پشت در لاک خود از چنگال عقاب و پلنگ محفوظ است.",
    "در پاییز ۱۴۰۳ از منظره‌های جنگل عکس و کلیپ گرفتیم.",
)
WORDS = {
    "fa": (
        "دست‌خطم را یاد بگیر",
        "هر جمله را زیر خودش بنویسید؛ با خودکار، و همان‌طور که همیشه می‌نویسید.",
        "اشتباه شد؟ کلمه را خط بزنید و ادامه دهید. نام لازم نیست.",
    ),
    "en": (
        "Teach it my handwriting",
        "Copy each sentence below itself, with a pen, the way you always write.",
        "A slip? Cross the word out and go on. No name is needed.",
    ),
}
ON_A_PAGE = 8
ROOM, TYPE_SIZE = 30, 5  # millimetres: for a sentence and its copy, and of the print


def draw_sentence_pages(language: str = "fa") -> list[Image.Image]:
    """A4 pages, with room for two written lines under each sentence."""
    pages = []
    for first in range(0, len(SENTENCES), ON_A_PAGE):
        pages.append(page := headed_page(WORDS[language]))
        for row, sentence in enumerate(SENTENCES[first : first + ON_A_PAGE]):
            top = (TOP + row * ROOM) * PIXELS
            ImageDraw.Draw(page).line((LEFT * PIXELS, top, (PAGE[0] - LEFT) * PIXELS, top), 0, 2)
            write_centred(page, sentence, TYPE_SIZE, page.width / 2, top + TYPE_SIZE * PIXELS)
    return pages


def make_sentence_sheet(language: str = "fa") -> bytes:
    return as_pdf(draw_sentence_pages(language), WORDS[language][0])
