from django.urls import include, path

from reviews.committee.views import buttons, events, home, proposals, starting, steps, working

app_name = "committee"

one_proposal = [
    path("", proposals.detail, name="detail"),
    path("record/", proposals.record, name="record"),
    path("working/", working.working, name="working"),
    path("calculate/", buttons.calculate, name="calculate"),
    path("choose/", steps.choose, name="choose"),
    path("undo/", buttons.undo_choice, name="undo_choice"),
    path("check/", buttons.check, name="check"),
    path("undo-check/", buttons.undo_check, name="undo_check"),
    path("opinion/", steps.opinion, name="opinion"),
    path("object/", steps.object_to_change, name="object"),
    path("ask/", steps.ask, name="ask"),
    path("answer/", steps.answer, name="answer"),
    path("conflict/", steps.conflict, name="conflict"),
    path("minutes/", steps.minutes, name="minutes"),
    path("minutes/<int:minutes_pk>/", proposals.minutes_file, name="minutes_file"),
    path("approve/", steps.approve, name="approve"),
    path("send-back/", steps.send_back, name="send_back"),
    path("exception/", steps.exception, name="exception"),
    path("consent/", buttons.consent, name="consent"),
    path("publish/", steps.publish, name="publish"),
    path("cancel-release/", buttons.cancel_release, name="cancel_release"),
    path("withdraw/", steps.withdraw, name="withdraw"),
    path("confirm-withdrawal/", buttons.confirm_withdrawal, name="confirm_withdrawal"),
    path("keep/", buttons.keep, name="keep"),
    path("reopen/", steps.reopen, name="reopen"),
    path("correct/", steps.correct, name="correct"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("proposals/", proposals.proposal_list, name="list"),
    path("proposals/new/", starting.new, name="new"),
    path("proposals/<int:pk>/", include(one_proposal)),
    path("events/", events.event_list, name="events"),
    path("events/<str:ref>/", events.event, name="event"),
    path("events/<str:ref>/check/", events.check_together, name="check_together"),
    path("events/<str:ref>/opinion/", events.opinion_together, name="opinion_together"),
    path("events/<str:ref>/approve/", events.approve_together, name="approve_together"),
    path("events/<str:ref>/publish/", events.publish_together, name="publish_together"),
]
