from reviews.announcements import packaging
from reviews.announcements.mail import outbox, staff
from reviews.core.sweeps import each_sweep

each_sweep(staff.remind_of_deadlines)
each_sweep(packaging.queue_packages_once)
each_sweep(outbox.request_sending)
